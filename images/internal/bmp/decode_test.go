package bmp

import (
	"encoding/binary"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

var decoder = rastertest.Whole(Open)

func file(cols, rows, depth, compression uint32, palette, pixels string) []byte {
	b, n := []byte("BM"), uint32(len(palette))
	for _, v := range []uint32{0, 0, 54 + n, 40, cols, rows, 1 | depth<<16, compression, 0, 0, 0, n / 4, 0} {
		b = binary.LittleEndian.AppendUint32(b, v)
	}
	return append(b, palette+pixels...)
}

const greys = "\x05\x05\x05\x00\x09\x09\x09\x00"

func TestForms(t *testing.T) {
	colour := rastertest.Row(images.Uint8, 3, []float64{3, 2, 1}, nil)
	decoder.Reads(t, file(1, 1, 24, 0, "", "\x01\x02\x03\x00"), colour)
	decoder.Reads(t, file(1, 1, 32, 0, "", "\x01\x02\x03\x00"), colour)
	decoder.Reads(t, file(2, 1, 8, 0, greys, "\x01\x00\x00\x00"), rastertest.Row(images.Uint8, 1, []float64{9, 5}, nil))
}

func TestPixelsNeedNotFollowTheHeader(t *testing.T) {
	colour := rastertest.Row(images.Uint8, 3, []float64{3, 2, 1}, nil)
	decoder.Reads(t, file(1, 1, 24, 0, greys, "\x01\x02\x03\x00"), colour)
	decoder.Reads(t, file(1, 1, 32, bitFields, usualMasks, "\x01\x02\x03\x00"), colour)
	gap := file(2, 1, 8, 0, greys, "gap\x01\x00\x00\x00")
	gap[pixelsOffset] += 3
	decoder.Reads(t, gap, rastertest.Row(images.Uint8, 1, []float64{9, 5}, nil))
}

func TestRefusals(t *testing.T) {
	decoder.Refuses(t, file(1, 1, 32, bitFields, usualMasks[4:]+usualMasks[:4], "1234"), "unsupported")
	decoder.Refuses(t, file(30000, 30000, 24, 0, "", ""), "truncated")
	decoder.Refuses(t, file(0, 1, 24, 0, "", ""), "unsupported")
	decoder.Refuses(t, file(1, 1, 8, 1, greys, "1234"), "save it uncompressed")
	decoder.Refuses(t, file(1, 1, 8, 0, greys, "1234"), "palette")
}

func FuzzDecode(f *testing.F) {
	f.Add(file(1, 1, 24, 0, "", "1234"))
	f.Add(file(2, 1, 8, 0, greys, "\x01\x00\x00\x00"))
	decoder.Fuzz(f)
}
