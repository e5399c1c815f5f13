package bmp

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/plateau-recon/plateau/images/internal/raster"
)

// The offsets of the header's fields.
const (
	pixelsOffset      = 10
	infoSizeOffset    = 14
	depthOffset       = 28
	compressionOffset = 30
	coloursOffset     = 46
	masksOffset       = 54 // also the end of the shortest header
)

const (
	bitFields = 3
	// usualMasks place red, green and blue as in a file that has no masks.
	usualMasks = "\x00\x00\xff\x00\x00\xff\x00\x00\xff\x00\x00\x00"
	// maxHead has room for the longest header and a full palette.
	maxHead = infoSizeOffset + 124 + 4*256
)

// plain returns the file as x/image/bmp needs it, with the pixels straight after
// the header and its palette. The format also allows a gap, a palette that deep
// pixels do not use, and masks after the shortest header.
func plain(src raster.Source) io.Reader {
	le, whole := binary.LittleEndian, io.NewSectionReader(src, 0, src.Size)
	head, err := raster.ReadAt(src, src.Size, 0, uint64(min(src.Size, maxHead)))
	if err != nil || len(head) < masksOffset {
		return whole
	}
	pixels, end := int64(le.Uint32(head[pixelsOffset:])), infoSizeOffset+int64(le.Uint32(head[infoSizeOffset:]))
	short := end == masksOffset
	if depth := le.Uint16(head[depthOffset:]); depth <= 8 {
		colours := int64(le.Uint32(head[coloursOffset:]))
		if colours == 0 {
			colours = 1 << depth
		}
		end += 4 * colours
	}
	if end < masksOffset || end > min(pixels, int64(len(head))) {
		return whole
	}
	if short && le.Uint32(head[compressionOffset:]) == bitFields && bytes.HasPrefix(head[masksOffset:], []byte(usualMasks)) {
		le.PutUint32(head[compressionOffset:], 0)
	}
	le.PutUint32(head[pixelsOffset:], uint32(end))
	return io.MultiReader(bytes.NewReader(head[:end]), io.NewSectionReader(src, pixels, max(src.Size-pixels, 0)))
}
