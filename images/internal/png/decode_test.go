package png

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

var decoder = rastertest.Whole(Open)

// A sketch is a PNG of one row of two pixels, unless it claims a larger side.
type sketch struct {
	depth, colourType          byte
	row, palette, transparency string
	side                       uint32
}

func (s sketch) file() []byte {
	var pixels bytes.Buffer
	z := zlib.NewWriter(&pixels)
	_, _ = z.Write([]byte("\x00" + s.row))
	z.Close()
	head := binary.BigEndian.AppendUint32(nil, max(s.side, 2))
	head = append(binary.BigEndian.AppendUint32(head, max(s.side, 1)), s.depth, s.colourType, 0, 0, 0)
	b := bytes.NewBufferString(Magic)
	for _, c := range [][2]string{
		{"IHDR", string(head)}, {"PLTE", s.palette}, {"tRNS", s.transparency}, {"IDAT", pixels.String()}, {"IEND", ""},
	} {
		if c[1] != "" || c[0] == "IEND" {
			_, _ = chunks{b, c[0]}.Write([]byte(c[1]))
		}
	}
	return b.Bytes()
}

func TestForms(t *testing.T) {
	type values = []float64
	row, u8, u16 := rastertest.Row, images.Uint8, images.Uint16
	for s, want := range map[sketch]*images.Array{
		{depth: 1, row: "\x40"}:                                        row(u8, 1, values{0, 1}, nil),
		{depth: 4, row: "\x3f", transparency: "\x00\x03"}:              row(u8, 1, values{3, 15}, values{0, 1}),
		{depth: 16, row: "\x01\x02\x03\x04", transparency: "\x03\x04"}: row(u16, 1, values{258, 772}, values{1, 0}),
		{depth: 8, colourType: 4, row: "\xc8\x00\x64\x33"}:             row(u8, 1, values{200, 100}, values{0, 0.2}),
		{depth: 8, colourType: 2, row: "\x01\x02\x03\x04\x05\x06"}:     row(u8, 3, values{1, 4, 2, 5, 3, 6}, nil),
		{depth: 2, colourType: 3, row: "\x40", palette: "aaabbb"}:      row(u8, 1, values{'b', 'a'}, nil),
		{8, 3, "\x00\x01", "aaabbb", "\x33", 0}:                        row(u8, 1, values{'a', 'b'}, values{0.2, 1}),
		{8, 3, "\x00\x01", "abcdef", "\x00", 0}:                        row(u8, 3, values{'a', 'd', 'b', 'e', 'c', 'f'}, values{0, 1}),
	} {
		decoder.Reads(t, s.file(), want)
	}
}

func TestRefusals(t *testing.T) {
	decoder.Refuses(t, sketch{depth: 8, colourType: 3, row: "\x00\x02", palette: "aaabbb"}.file(), "index 2 in a palette of 2")
	decoder.Refuses(t, sketch{depth: 16, colourType: 6, side: 20000}.file(), "truncated")
}
