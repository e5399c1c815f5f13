// Package rastertest holds the checks that the tests of every format make.
package rastertest

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// A Decoder reads a whole file.
type Decoder func(r io.ReaderAt, size int64) (*images.Array, error)

// Whole returns a Decoder that opens a file and reads all of it. It
// panics if single rows differ from the whole.
func Whole(open raster.Decoder) Decoder {
	return func(r io.ReaderAt, size int64) (*images.Array, error) {
		im, err := open(raster.Source{ReaderAt: r, Size: size})
		if err != nil {
			return nil, err
		}
		a, err := im.Read()
		if err == nil {
			compareRows(im, a)
		}
		return a, err
	}
}

// compareRows reads the last row of the first pages on its own.
func compareRows(im *raster.Image, a *images.Array) {
	for page := range min(a.Pages, 4) {
		want := raster.Planes(a, page)
		got := make([][]float64, len(want))
		for c := range want {
			got[c], want[c] = make([]float64, a.Cols), want[c][(a.Rows-1)*a.Cols:]
		}
		err := im.Fill(got, page, a.Rows-1, a.Rows)
		if err != nil || slices.CompareFunc(got, want, slices.Compare) != 0 {
			panic(fmt.Sprintf("the last row of page %d is %v, %v; want %v", page, got, err, want))
		}
	}
}

func (d Decoder) decode(file []byte) (*images.Array, error) {
	return d(bytes.NewReader(file), int64(len(file)))
}

// Reads checks that file decodes to want, and that each truncation of it does
// too or is refused.
func (d Decoder) Reads(t *testing.T, file []byte, want *images.Array) {
	t.Helper()
	if got, err := d.decode(file); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v\nwant %+v", got, err, want)
	}
	for n := range file {
		if got, err := d.decode(file[:n]); err == nil && !reflect.DeepEqual(got, want) {
			t.Fatalf("cut to %d bytes: wrong values and no error", n)
		}
	}
}

// Refuses checks that file is refused for the given cause, in little memory.
func (d Decoder) Refuses(t *testing.T, file []byte, cause string) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := d.decode(file)
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("error %v, want %q", err, cause)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
		t.Errorf("%q took %d bytes", cause, used)
	}
}

// Fuzz checks that any input gives an error or an array that fits its shape.
func (d Decoder) Fuzz(f *testing.F) {
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := d.decode(file)
		if err == nil && (len(a.Data) == 0 || len(a.Data) != a.Pages*a.Channels*a.Rows*a.Cols) {
			t.Errorf("%d samples for %d x %d x %d x %d", len(a.Data), a.Pages, a.Channels, a.Rows, a.Cols)
		}
	})
}

// Row returns an array of one row, from its channels one after another.
func Row(as images.SampleType, channels int, data, alpha []float64) *images.Array {
	return &images.Array{Pages: 1, Channels: channels, Rows: 1, Cols: len(data) / channels, Data: data, Alpha: alpha, Type: as}
}
