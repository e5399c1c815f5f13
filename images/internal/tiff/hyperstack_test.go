package tiff

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/ifd"
	"github.com/plateau-recon/plateau/images/internal/raster"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

func mustDecode(t *testing.T, b []byte) *images.Array {
	t.Helper()
	a, err := decoder(bytes.NewReader(b), int64(len(b)))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// described returns a file of pages of one pixel, whose samples count up from 0.
func described(text string, pages, samples int) []byte {
	const start = 4096
	var b []byte
	for i := range pages {
		h := raster.Header{Shape: raster.Shape{Channels: 1, Rows: 1, Cols: 1, Type: images.Uint8}}
		if samples == 3 {
			h.Channels = 3
		}
		list := fields(h, samples, extent{int64(start + i*samples), int64(samples)}, ifd.Long)
		if i == 0 {
			b, list = ifd.TIFF.Header(), slices.Insert(list, 5, ifd.TextField(ifd.ImageDescription, text))
		}
		b = ifd.TIFF.Append(b, list, i == pages-1)
	}
	b = append(b, make([]byte, start-len(b))...)
	for i := range pages * samples {
		b = append(b, byte(i))
	}
	return b
}

func TestEveryOrderOfAxes(t *testing.T) {
	want := images.Hyperstack{Channels: 2, Slices: 3, Frames: 2, Interval: 90}
	for order, step := range map[string][3]int{
		"CZT": {1, 2, 6}, "CTZ": {1, 4, 2}, "ZCT": {3, 1, 6}, "ZTC": {6, 1, 3}, "TCZ": {2, 4, 1}, "TZC": {6, 2, 1},
	} {
		for _, text := range []string{
			fmt.Sprintf(`<OME><Pixels DimensionOrder="XY%s" SizeC="2" SizeZ="3" SizeT="2" TimeIncrement="90"><TiffData/>`, order),
			fmt.Sprintf("ImageJ=1\nchannels=2\nslices=3\nframes=2\norder=%s\nfinterval=1.5\ntunit=min\n", strings.ToLower(order)),
		} {
			a := mustDecode(t, described(text, 12, 1))
			if a.Hyperstack != want {
				t.Errorf("%q: %+v", text, a.Hyperstack)
			}
			for page, v := range a.Data {
				if stored := page%2*step[0] + page/2%3*step[1] + page/6*step[2]; int(v) != stored {
					t.Errorf("%q: page %d is directory %v, want %d", text, page, v, stored)
				}
			}
		}
	}
}

func TestDescribedAxes(t *testing.T) {
	const square = `<Pixels DimensionOrder="XYCZT" SizeC="2" SizeZ="2">`
	asStored := []float64{0, 1, 2, 3}
	for _, c := range []struct {
		text           string
		pages, samples int
		axes           [3]int
		want           []float64
	}{
		{"ImageJ=1\nslices=4\n", 4, 1, [3]int{}, asStored},
		{"ImageJ=1\nframes=4\n", 4, 1, [3]int{1, 1, 4}, asStored},
		{"ImageJ=1\nchannels=2\nslices=3\n", 4, 1, [3]int{}, asStored},
		{"ImageJ=1\nchannels=-2\nslices=-2\n", 4, 1, [3]int{}, asStored},
		{"ImageJ=1\nchannels=4\norder=ccc\n", 4, 1, [3]int{}, asStored},
		{square + `<TiffData IFD="1" FirstZ="1"/><TiffData IFD="2" FirstC="1"/>`, 4, 1, [3]int{2, 2, 1}, []float64{0, 2, 1, 3}},
		{square + `<TiffData IFD="2" PlaneCount="2"/><TiffData FirstZ="1" PlaneCount="2"/>`, 4, 1, [3]int{2, 2, 1}, []float64{2, 3, 0, 1}},
		{square + `<TiffData IFD="1"/>`, 4, 1, [3]int{}, asStored},
		{square + `</Pixels><Pixels SizeZ="9"><TiffData IFD="1"/>`, 4, 1, [3]int{2, 2, 1}, asStored},
		{square, 2, 2, [3]int{2, 2, 1}, asStored},
		{`<Pixels DimensionOrder="XYCZT" SizeC="3" SizeT="2">`, 2, 3, [3]int{1, 1, 2}, []float64{0, 1, 2, 3, 4, 5}},
	} {
		a := mustDecode(t, described(c.text, c.pages, c.samples))
		if h := a.Hyperstack; [3]int{h.Channels, h.Slices, h.Frames} != c.axes || !slices.Equal(a.Data, c.want) {
			t.Errorf("%q: %+v with %v, want %v with %v", c.text, h, a.Data, c.axes, c.want)
		}
	}
}

func TestHyperstackIsWrittenWhereItFits(t *testing.T) {
	h := images.Hyperstack{Channels: 2, Slices: 3, Frames: 2, Interval: 0.25, Mode: "composite"}
	for as := images.Float64; as <= images.Int32; as++ {
		for _, channels := range []int{1, 3} {
			for pages, want := range map[int]images.Hyperstack{12: h, 6: {}, 1: {}} {
				a := rastertest.Ramp(as, pages, channels, 1, 2, 0)
				a.Hyperstack = h
				if got := mustDecode(t, rastertest.RoundTrip(t, Encode, Open, a)).Hyperstack; got != want {
					t.Errorf("%d pages of %d x %v: %+v, want %+v", pages, channels, as, got, want)
				}
			}
		}
	}
}
