package mrc

import (
	"encoding/binary"
	"maps"
	"math"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

var decoder = rastertest.Whole(Open)

// words are the words of a header, by their numbers in the specification.
type words map[int]uint32

// file makes one sample in the old style, but for the changes.
func file(order binary.ByteOrder, changes words, data string) []byte {
	w := words{1: 1, 2: 1, 3: 1, 17: 1, 18: 2, 19: 3}
	maps.Copy(w, changes)
	b := make([]byte, 1024)
	for number, v := range w {
		order.PutUint32(b[4*(number-1):], v)
	}
	return append(b, data...)
}

func TestModes(t *testing.T) {
	for _, c := range []struct {
		words       words
		big, little string
		as          images.SampleType
		want        float64
	}{
		{words{}, "\xfe", "\xfe", images.Int8, -2},
		{words{21: math.Float32bits(254)}, "\xfe", "\xfe", images.Uint8, 254},
		{words{39: 1146047817}, "\xfe", "\xfe", images.Uint8, 254},
		{words{39: 1146047817, 40: 1}, "\xfe", "\xfe", images.Int8, -2},
		{words{4: 1, 24: 3}, "ext\xff\xfe", "ext\xfe\xff", images.Int16, -2},
		{words{4: 2}, "\xbf\xc0\x00\x00", "\x00\x00\xc0\xbf", images.Float32, -1.5},
		{words{4: 6}, "\xff\xfe", "\xfe\xff", images.Uint16, 65534},
		{words{4: 12}, "\xbe\x00", "\x00\xbe", images.Float32, -1.5},
	} {
		for _, b := range [][]byte{file(binary.BigEndian, c.words, c.big), file(binary.LittleEndian, c.words, c.little)} {
			decoder.Reads(t, b, rastertest.Ramp(c.as, 1, 1, 1, 1, c.want))
			if !Matches(string(b)) {
				t.Errorf("%v is not recognised", c.words)
			}
		}
	}
}

func TestAxisOrder(t *testing.T) {
	// Columns run along Z, rows along X and sections along Y.
	b := file(binary.LittleEndian, words{1: 2, 2: 3, 3: 2, 17: 3, 18: 1, 19: 2}, "agbhcidjekfl")
	decoder.Reads(t, b, rastertest.Ramp(images.Int8, 2, 1, 2, 3, 'a'))
}

func TestRefusals(t *testing.T) {
	for cause, w := range map[string]words{
		"truncated": {1: 20000, 2: 20000}, "calls for": {24: 1 << 30}, "complex": {4: 4}, "mode 101": {4: 101}, "damaged": {1: 0},
	} {
		decoder.Refuses(t, file(binary.LittleEndian, w, "12345678"), cause)
	}
}

func TestEncode(t *testing.T) {
	for _, as := range []images.SampleType{images.Int8, images.Int16, images.Uint16, images.Float32} {
		a := rastertest.Ramp(as, 2, 1, 3, 4, 1)
		a.PixelSize = images.PixelSize{X: 1e-10, Y: 2e-10, Z: 4e-10}
		b := rastertest.RoundTrip(t, Encode, Open, a)
		decoder.Reads(t, b, a)
		// The cell, and the statistics of 1 to 24.
		for number, want := range map[int]float64{11: 4, 12: 6, 13: 8, 20: 1, 21: 24, 22: 12.5, 55: math.Sqrt(575.0 / 12)} {
			if got := math.Float32frombits(binary.LittleEndian.Uint32(b[4*(number-1):])); got != float32(want) {
				t.Errorf("%v: word %d is %v, want %v", as, number, got, want)
			}
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(file(binary.BigEndian, words{1: 2, 4: 1, 17: 2, 18: 1}, "1234"))
	f.Add(file(binary.LittleEndian, words{4: 2, 24: 1}, "12345"))
	decoder.Fuzz(f)
}
