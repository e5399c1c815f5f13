package rastertest

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// Member returns a Decoder that reads one named array of a file.
func Member(open raster.Decoder, name string) Decoder {
	return Whole(func(src raster.Source) (*raster.Image, error) {
		src.Member = name
		return open(src)
	})
}

// Ramp returns an array whose samples count up from first.
func Ramp(as images.SampleType, pages, channels, rows, cols int, first float64) *images.Array {
	a := images.NewArray(pages, channels, rows, cols)
	a.Type = as
	for i := range a.Data {
		a.Data[i] = first + float64(i)
	}
	return a
}

// RoundTrip checks that a comes back as it was written, whole and by rows, and
// returns the file.
func RoundTrip(t *testing.T, encode raster.Encoder, open raster.Decoder, a *images.Array) []byte {
	t.Helper()
	var file bytes.Buffer
	if as, clipped, err := encode(&file, raster.BandsOf(a)); err != nil || as != a.Type || clipped != 0 {
		t.Fatalf("wrote %v as %v with %d clipped: %v", a.Type, as, clipped, err)
	}
	im, err := open(raster.Source{ReaderAt: bytes.NewReader(file.Bytes()), Size: int64(file.Len())})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := im.Read(); err != nil || im.Shape != raster.HeaderOf(a).Shape || !slices.Equal(got.Data, a.Data) {
		t.Fatalf("got %+v, %v\nwant %+v", got, err, a)
	}
	want, _ := raster.BandsOf(a).Pull(a.Pages-1, a.Rows-1, a.Rows)
	got := raster.Planes(images.NewArray(1, a.Channels, 1, a.Cols), 0)
	if err := im.Fill(got, a.Pages-1, a.Rows-1, a.Rows); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("last row %v, %v, want %v", got, err, want)
	}
	return file.Bytes()
}
