package mat

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// maxBytes keeps a variable within the 2 GiB that MATLAB loads from such a file.
const maxBytes = math.MaxInt32 - 1024

// Encode writes b as the variable x, of its own type and without its alpha.
func Encode(w io.Writer, b raster.Bands) (images.SampleType, int, error) {
	b = b.WithoutAlpha()
	size := int64(b.Samples()) * int64(raster.EncodingOf(b.Type).Size)
	if size > maxBytes {
		return 0, 0, errors.New("a MAT-file holds at most 2 GiB in a variable: use .tif or .npy")
	}
	if _, err := w.Write(preamble(b.Shape, size)); err != nil {
		return 0, 0, err
	}
	packer, transposed := raster.Packer{As: b.Type}, make([]float64, b.Rows*b.Cols)
	err := b.EachPage(func(planes [][]float64) error {
		for _, plane := range planes {
			for i := range b.Rows {
				for j, v := range plane[i*b.Cols:][:b.Cols] {
					transposed[j*b.Rows+i] = v
				}
			}
			if err := packer.Write(w, transposed); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return 0, 0, err
	}
	_, err = w.Write(make([]byte, padding(size)))
	return b.Type, packer.Clipped, err
}

// preamble returns all that comes before size bytes of samples.
func preamble(s raster.Shape, size int64) []byte {
	axes := []uint32{uint32(s.Rows), uint32(s.Cols)}
	// Without an axis of channels, three integer pages would come back as colour.
	if s.Channels > 1 || s.Pages == 3 && s.Type.Integer() {
		axes = append(axes, uint32(s.Channels))
	}
	if s.Pages > 1 {
		axes = append(axes, uint32(s.Pages))
	}
	words := []uint32{miMatrix, 0, miUint32, 8, uint32(classOf(s.Type)), 0, miInt32, uint32(4 * len(axes))}
	words = append(append(words, axes...), make([]uint32, len(axes)%2)...)
	words = append(words, 1<<16|miInt8, 'x', storageOf(s.Type), uint32(size))
	words[1] = uint32(int64(4*len(words)-tagSize) + size + padding(size))

	b := fmt.Appendf(nil, "%-124s\x00\x01IM", Magic+", written by Plateau")
	for _, word := range words {
		b = binary.LittleEndian.AppendUint32(b, word)
	}
	return b
}

func classOf(t images.SampleType) class {
	c := double
	for classes[c].as != t {
		c++
	}
	return c
}

func storageOf(t images.SampleType) uint32 {
	kind := uint32(miInt8)
	for storage[kind] != raster.EncodingOf(t) {
		kind++
	}
	return kind
}
