package png

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// A pHYs chunk holds the pixels in one unit across and down, and then the unit.
const (
	physSize  = 9
	physMetre = 1
)

// readPixelSize looks for a pHYs chunk, which must come before the pixels.
func readPixelSize(src raster.Source) images.PixelSize {
	be := binary.BigEndian
	for at := uint64(len(Magic)); ; {
		b, err := raster.ReadAt(src, src.Size, at, 8+physSize)
		if err != nil || string(b[4:8]) == "IDAT" {
			return images.PixelSize{}
		}
		if string(b[4:8]) == "pHYs" && be.Uint32(b) == physSize && b[16] == physMetre {
			return images.PixelSize{X: raster.Pitch(float64(be.Uint32(b[8:]))), Y: raster.Pitch(float64(be.Uint32(b[12:])))}
		}
		at += 12 + uint64(be.Uint32(b))
	}
}

// phys returns the content of a pHYs chunk, or nil if whole pixels per metre
// cannot express the size to 1%.
func phys(size images.PixelSize) (b []byte) {
	for _, pitch := range []float64{size.X, cmp.Or(size.Y, size.X)} {
		n := math.Round(1 / pitch)
		if fits := n >= 50 && n <= math.MaxInt32; !fits {
			return nil
		}
		b = binary.BigEndian.AppendUint32(b, uint32(n))
	}
	return append(b, physMetre)
}
