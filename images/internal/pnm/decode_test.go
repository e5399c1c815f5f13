package pnm

import (
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

var decoder = rastertest.Whole(Open)

var forms = map[string]*images.Array{
	"P2\n# a comment\n2 1\n15\n3 12\n":      rastertest.Row(images.Uint8, 1, []float64{3, 12}, nil),
	"P3 1 1 999\r\n1 2 300\r\n":             rastertest.Row(images.Uint16, 3, []float64{1, 2, 300}, nil),
	"P5 2#width\n1 255\n\n#":                rastertest.Row(images.Uint8, 1, []float64{'\n', '#'}, nil),
	"P6 1 1 65535 \x01\x00\x00\x02\x00\x03": rastertest.Row(images.Uint16, 3, []float64{256, 2, 3}, nil),
}

func TestForms(t *testing.T) {
	for file, want := range forms {
		decoder.Reads(t, []byte(file), want)
	}
}

func TestRefusals(t *testing.T) {
	for file, cause := range map[string]string{
		"P5 30000 30000 255\n":            "truncated",
		"P2 30000 30000 255\n":            "truncated",
		"P5 99999999999999999999 1 255\n": "too large",
		"P5 0 1 255\n":                    "no pixels",
		"P5 1 1 70000\n":                  "from 1 to 65535",
		"P2 1 1 3 4\n":                    "above the stated",
	} {
		decoder.Refuses(t, []byte(file), cause)
	}
}

func FuzzDecode(f *testing.F) {
	for file := range forms {
		f.Add([]byte(file))
	}
	decoder.Fuzz(f)
}
