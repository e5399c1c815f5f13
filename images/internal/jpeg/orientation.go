package jpeg

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/plateau-recon/plateau/images/internal/ifd"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// An orientation says how to turn a stored picture upright: transpose it, then
// flip it.
type orientation struct{ transposed, flipVertical, flipHorizontal bool }

// orientations holds the values of EXIF's tag, but for 1, which is upright.
var orientations = map[uint64]orientation{
	2: {flipHorizontal: true},
	3: {flipHorizontal: true, flipVertical: true},
	4: {flipVertical: true},
	5: {transposed: true},
	6: {transposed: true, flipHorizontal: true},
	7: {transposed: true, flipHorizontal: true, flipVertical: true},
	8: {transposed: true, flipVertical: true},
}

// walk returns where the first stored pixel goes in an upright plane of the
// given size, and the steps to the next stored row and column.
func (o orientation) walk(rows, cols int) (origin, rowStep, colStep int) {
	down, across := cols, 1
	if o.flipVertical {
		origin, down = (rows-1)*cols, -cols
	}
	if o.flipHorizontal {
		origin, across = origin+cols-1, -1
	}
	if o.transposed {
		return origin, across, down
	}
	return origin, down, across
}

// readOrientation takes missing or damaged EXIF data as upright, as viewers do.
func readOrientation(r io.ReaderAt, size int64) orientation {
	exif := findEXIF(r, size)
	file, err := ifd.Open(bytes.NewReader(exif), int64(len(exif)))
	if err != nil {
		return orientation{}
	}
	directory, err := file.Next()
	if err != nil {
		return orientation{}
	}
	return orientations[directory.Value(ifd.Orientation, 1)]
}

// findEXIF returns the TIFF structure in the EXIF segment, or nil.
func findEXIF(r io.ReaderAt, size int64) []byte {
	const fill, app1, startOfScan = 0xff, 0xe1, 0xda
	for at := uint64(2); ; {
		head, err := raster.ReadAt(r, size, at, 4)
		if err != nil || head[0] != fill || head[1] == startOfScan {
			return nil
		}
		if head[1] == fill {
			at++
			continue
		}
		length := uint64(binary.BigEndian.Uint16(head[2:]))
		if head[1] == app1 {
			segment, _ := raster.ReadAt(r, size, at+4, length-2)
			if exif, ok := bytes.CutPrefix(segment, []byte("Exif\x00\x00")); ok {
				return exif
			}
		}
		at += 2 + length
	}
}
