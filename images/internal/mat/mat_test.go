package mat

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

// A maker builds files in one byte order.
type maker struct{ binary.ByteOrder }

var little = maker{binary.LittleEndian}

func numbers[T uint16 | int16 | uint32 | float64](m maker, values ...T) string {
	b, _ := binary.Append(nil, m.ByteOrder, values)
	return string(b)
}

func (m maker) element(kind uint32, data string) string {
	if n := uint32(len(data)); n >= 1 && n <= 4 {
		return numbers(m, n<<16|kind) + (data + "\x00\x00\x00")[:4]
	}
	return numbers(m, kind, uint32(len(data))) + data + strings.Repeat("\x00", -len(data)&7)
}

func (m maker) matrix(name string, flags uint32, body string, axes ...uint32) string {
	return m.element(14, m.element(6, numbers(m, flags, 0))+m.element(5, numbers(m, axes...))+m.element(1, name)+body)
}

// bytes makes a matrix whose samples are stored as bytes, whatever its class.
func (m maker) bytes(name string, flags uint32, data string, axes ...uint32) string {
	return m.matrix(name, flags, m.element(2, data), axes...)
}

func (m maker) structure(name, field string) string {
	return m.matrix(name, 2, m.element(5, numbers[uint32](m, 2))+m.element(1, "f\x00")+field, 1, 1)
}

func (m maker) compressed(element string) string {
	var b bytes.Buffer
	w := zlib.NewWriter(&b)
	_, _ = io.WriteString(w, element)
	_ = w.Close()
	return numbers(m, 15, uint32(b.Len())) + b.String()
}

func (m maker) file(elements ...string) []byte {
	return []byte(fmt.Sprintf("%-124s", Magic) + numbers[uint16](m, 0x100, 'M'<<8|'I') + strings.Join(elements, ""))
}

func TestLayouts(t *testing.T) {
	const ramp = "\x00\x01\x02\x03\x04\x05"
	for _, m := range []maker{little, {binary.BigEndian}} {
		one := func(v string) string { return m.bytes("", 6, v, 1, 1) }
		for element, want := range map[string]*images.Array{
			m.matrix("a", 6, m.element(9, numbers(m, .5, 2.5, 1.5, 3.5)), 2, 2):           rastertest.Ramp(images.Float64, 1, 1, 2, 2, .5),
			m.matrix("a", 7, m.element(3, numbers[int16](m, -300, -299)), 1, 2):           rastertest.Ramp(images.Float32, 1, 1, 1, 2, -300),
			m.bytes("longer", 11, ramp, 1, 2, 3):                                          rastertest.Ramp(images.Uint16, 1, 3, 1, 2, 0),
			m.bytes("a", 6, ramp, 1, 2, 3):                                                rastertest.Ramp(images.Float64, 3, 1, 1, 2, 0),
			m.bytes("a", 9|0x200, ramp, 1, 2, 3):                                          rastertest.Ramp(images.Uint8, 3, 1, 1, 2, 0),
			m.bytes("a", 14, ramp, 1, 1, 2, 3):                                            rastertest.Ramp(images.Float64, 6, 1, 1, 1, 0),
			m.structure("s", m.structure("", one("\x07"))):                                rastertest.Ramp(images.Float64, 1, 1, 1, 1, 7),
			m.matrix("c", 1, one("a")+one("d")+one("b")+one("e")+one("c")+one("f"), 2, 3): rastertest.Ramp(images.Float64, 6, 1, 1, 1, 'a'),
		} {
			rastertest.Whole(Open).Reads(t, m.file(element), want)
			rastertest.Whole(Open).Reads(t, m.file(m.compressed(element)), want)
		}
	}
}

func TestChoice(t *testing.T) {
	m := little
	picture, others := m.bytes("b", 6, "acbd", 2, 2), m.bytes("n", 6, "x", 1, 1)+m.bytes("note", 4, "text", 2, 2)
	want := rastertest.Ramp(images.Float64, 1, 1, 2, 2, 'a')
	rastertest.Whole(Open).Reads(t, m.file(picture, others), want)
	two := m.file(others, m.compressed(m.bytes("a", 9, "1234", 2, 2)), m.structure("s", picture))
	rastertest.Member(Open, "s.f").Reads(t, two, want)
	const listing = "n (1x1 double), note (2x2 char), a (2x2 uint8), s.f (2x2 double)"
	rastertest.Whole(Open).Refuses(t, two, listing)
	rastertest.Member(Open, "z").Refuses(t, two, `no variable "z"; the file holds `+listing)
}

func TestRefusals(t *testing.T) {
	m := little
	one := m.bytes("a", 6, "x", 1, 1)
	deep := one
	for range 100 {
		deep = m.structure("s", deep)
	}
	for _, c := range [][2]string{
		{m.bytes("a", 6|0x800, "1234", 2, 2) + one, "complex"},
		{m.bytes("a", 5, "1234", 2, 2), "sparse"},
		{m.bytes("a", 6, "", 0, 0), "empty"},
		{m.bytes("a", 6, "1234", 20000, 20000), "4 bytes for a 20000x20000 double"},
		{m.bytes("a", 6, "1234", 1<<31, 1), "damaged"},
		{m.matrix("c", 1, one+m.bytes("", 6, "12", 1, 2), 1, 2), "one size"},
		{m.matrix("c", 1, one, 1<<20, 1<<20), "limit"},
		{m.compressed(numbers[uint32](m, 14, 1<<31)), "truncated"},
		{m.compressed(one + strings.Repeat("\x00", 8<<20)), "expands far beyond"},
		{deep, "nested"},
	} {
		rastertest.Whole(Open).Refuses(t, m.file(c[0]), c[1])
	}
}

func TestEncode(t *testing.T) {
	for as := images.Float64; as <= images.Int32; as++ {
		rastertest.RoundTrip(t, Encode, Open, rastertest.Ramp(as, 3, 1, 3, 5, 0))
	}
	rastertest.RoundTrip(t, Encode, Open, rastertest.Ramp(images.Uint8, 2, 3, 3, 5, 0))
	got := rastertest.RoundTrip(t, Encode, Open, rastertest.Ramp(images.Uint8, 1, 1, 2, 3, 'a'))
	if want := little.file(little.bytes("x", 9, "adbecf", 2, 3)); !slices.Equal(got[124:], want[124:]) {
		t.Errorf("got %q, want %q", got, want)
	}
	huge := raster.Bands{Header: raster.Header{Shape: raster.Shape{Pages: 256, Channels: 1, Rows: 1024, Cols: 1024}}}
	if _, _, err := Encode(io.Discard, huge); err == nil {
		t.Error("2 GiB were accepted")
	}
}

func FuzzOpen(f *testing.F) {
	for _, m := range []maker{little, {binary.BigEndian}} {
		a := m.bytes("a", 9, "123456", 1, 2, 3)
		f.Add(m.file(m.compressed(a)))
		f.Add(m.file(m.structure("s", a)))
		f.Add(m.file(m.matrix("c", 1, a+a, 2, 1)))
	}
	rastertest.Whole(Open).Fuzz(f)
}
