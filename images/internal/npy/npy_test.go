package npy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"codeberg.org/sbinet/npyio"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

var decoder = rastertest.Whole(Open)

func file(descr, fortran, shape, data string) []byte {
	text := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, fortran, shape)
	return append(binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(text))), text+data...)
}

func TestTypes(t *testing.T) {
	for _, c := range []struct {
		code, bigEndian string
		as              images.SampleType
		want            float64
	}{
		{"b1", "\x01", images.Uint8, 1},
		{"u1", "\xfe", images.Uint8, 254},
		{"i1", "\xfe", images.Int8, -2},
		{"u2", "\xff\xfe", images.Uint16, 65534},
		{"i2", "\xff\xfe", images.Int16, -2},
		{"u4", "\xff\xff\xff\xfe", images.Uint32, 1<<32 - 2},
		{"i4", "\xff\xff\xff\xfe", images.Int32, -2},
		{"u8", "\x80\x00\x00\x00\x00\x00\x00\x00", images.Float64, 1 << 63},
		{"i8", "\xff\xff\xff\xff\xff\xff\xff\xfe", images.Float64, -2},
		{"f2", "\xbe\x00", images.Float32, -1.5},
		{"f2", "\x00\x01", images.Float32, 0x1p-24},
		{"f2", "\x7c\x00", images.Float32, math.Inf(1)},
		{"f4", "\xbf\xc0\x00\x00", images.Float32, -1.5},
		{"f8", "\xbf\xf8\x00\x00\x00\x00\x00\x00", images.Float64, -1.5},
	} {
		want := rastertest.Row(c.as, 1, []float64{c.want}, nil)
		little := []byte(c.bigEndian)
		slices.Reverse(little)
		decoder.Reads(t, file("'>"+c.code+"'", "False", "(1,)", c.bigEndian), want)
		decoder.Reads(t, file("'<"+c.code+"'", "False", "(1,)", string(little)), want)
	}
}

func TestAxes(t *testing.T) {
	const ramp = "\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b"
	for _, c := range []struct {
		fortran, axes string
		shape         [4]int
		data, alpha   []float64
	}{
		{"False", "(2L, 3L)", [4]int{1, 1, 2, 3}, []float64{0, 1, 2, 3, 4, 5}, nil},
		{"True", "(2, 3)", [4]int{1, 1, 2, 3}, []float64{0, 2, 4, 1, 3, 5}, nil},
		{"False", "(3, 1, 2)", [4]int{3, 1, 1, 2}, []float64{0, 1, 2, 3, 4, 5}, nil},
		{"True", "(2, 2, 2)", [4]int{2, 1, 2, 2}, []float64{0, 4, 2, 6, 1, 5, 3, 7}, nil},
		{"False", "(1, 2, 3)", [4]int{1, 3, 1, 2}, []float64{0, 3, 1, 4, 2, 5}, nil},
		{"False", "(1, 1, 4)", [4]int{1, 3, 1, 1}, []float64{0, 1, 2}, []float64{3.0 / 255}},
		{"False", "(2, 1, 2, 3)", [4]int{2, 3, 1, 2}, []float64{0, 3, 1, 4, 2, 5, 6, 9, 7, 10, 8, 11}, nil},
		{"True", "(2, 1, 2, 3)", [4]int{2, 3, 1, 2}, []float64{0, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, 11}, nil},
	} {
		decoder.Reads(t, file("'|u1'", c.fortran, c.axes, ramp), &images.Array{
			Pages: c.shape[0], Channels: c.shape[1], Rows: c.shape[2], Cols: c.shape[3],
			Data: c.data, Alpha: c.alpha, Type: images.Uint8,
		})
	}
}

func TestVersion3WithKeysInAnyOrder(t *testing.T) {
	const text = `{"shape":(1,),"fortran_order":False,"descr":"|u1"}`
	b := binary.LittleEndian.AppendUint32([]byte(Magic+"\x03\x00"), uint32(len(text)))
	decoder.Reads(t, append(b, text+"\x07"...), rastertest.Row(images.Uint8, 1, []float64{7}, nil))
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ descr, shape, cause string }{
		{"'<f8'", "(20000, 20000)", "truncated"},
		{"'<f8'", "(65536, 65536, 65536, 65536, 1)", "5 axes"},
		{"'<f8'", "(99999999999999999999,)", "damaged"},
		{"'<f8'", "(-1, 2)", "damaged"},
		{"'<f8'", "(0, 2)", "no pixels"},
		{"'<f8'", "()", "0 axes"},
		{"'<c8'", "(1,)", "dtype"},
		{"'|O'", "(1,)", "dtype"},
		{"[('x', '<f8')]", "(1,)", "records"},
	} {
		decoder.Refuses(t, file(c.descr, "False", c.shape, "12345678"), c.cause)
	}
}

func TestNpyioReadsWhatIsWritten(t *testing.T) {
	var b bytes.Buffer
	if _, _, err := Encode(&b, raster.BandsOf(rastertest.Row(images.Uint8, 3, []float64{1, 2, 3, 4, 5, 6}, []float64{0, 1}))); err != nil {
		t.Fatal(err)
	}
	if start := b.Len() - 6*8; start%alignment != 0 {
		t.Errorf("the samples start at byte %d", start)
	}
	var got []float64
	if err := npyio.Read(&b, &got); err != nil || !slices.Equal(got, []float64{1, 3, 5, 2, 4, 6}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(file("'>i2'", "True", "(1, 1, 4)", "12345678"))
	f.Add(file("'|u1'", "False", "(2, 2, 2)", "12345678"))
	decoder.Fuzz(f)
}
