package tiff

import (
	"maps"
	"slices"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/ifd"
	"github.com/plateau-recon/plateau/images/internal/raster"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

func TestValuesAreThoseThatImageJMeasures(t *testing.T) {
	green := func(step uint64) tags {
		table := make([]uint64, 3*256)
		for i := range uint64(256) {
			table[256+i] = i * step % 256 << 8
		}
		return tags{ifd.PhotometricInterpretation: {paletted}, ifd.ColorMap: table}
	}
	const head, signed = "ImageJ=1.53t\n", "cf=0\nc0=-32768.0\nc1=1.0\n"
	deep := tags{ifd.BitsPerSample: {16}}
	for _, c := range []struct {
		text string
		page tags
		as   images.SampleType
		want []float64
	}{
		{head, tags{ifd.PhotometricInterpretation: {minIsWhite}}, images.Uint8, []float64{1, 2}},
		{head, green(1), images.Uint8, []float64{1, 2}},
		{"", green(1), images.Uint8, []float64{0, 0, 1, 2, 0, 0}},
		{head + "8bitcolor=true\n", green(1), images.Uint8, []float64{0, 0, 1, 2, 0, 0}},
		{head, green(101), images.Uint8, []float64{0, 0, 101, 202, 0, 0}},
		{head + signed, deep, images.Int16, []float64{513 - 32768, 32767}},
		{head + "cf=0\nc0=-32768.0\nc1=2.0\n", deep, images.Uint16, []float64{513, 65535}},
	} {
		// The samples go before the directory, which a palette makes long.
		page := tags{ifd.ImageWidth: {2}, ifd.ImageLength: {1}, ifd.BitsPerSample: {8}, ifd.StripOffsets: {8}}
		maps.Copy(page, c.page)
		list := []ifd.Field{ifd.TextField(ifd.ImageDescription, c.text)}
		for tag, values := range page {
			list = append(list, ifd.Field{Tag: tag, Type: ifd.Short, Values: values})
		}
		slices.SortFunc(list, func(f, g ifd.Field) int { return int(f.Tag) - int(g.Tag) })
		b := ifd.TIFF.Append([]byte("II*\x00\x0c\x00\x00\x00\x01\x02\xff\xff"), list, true)
		decoder.Reads(t, b, rastertest.Row(c.as, len(c.want)/2, c.want, nil))
	}
}

func TestStackDescriptions(t *testing.T) {
	frames := images.Hyperstack{Channels: 1, Slices: 1, Frames: 2, Mode: "no\nmode"}
	for _, c := range []struct {
		shape raster.Shape
		axes  images.Hyperstack
		want  string
	}{
		{raster.Shape{Channels: 1, Type: images.Uint16}, images.Hyperstack{}, "images=2\nslices=2\n"},
		{raster.Shape{Channels: 3, Type: images.Uint8}, frames, "images=2\nframes=2\nhyperstack=true\n"},
		{raster.Shape{Channels: 3, Type: images.Uint16}, images.Hyperstack{}, "images =2\nchannels=3\nslices=2\nmode=composite\n"},
		{raster.Shape{Channels: 3, Type: images.Uint16, Alpha: true}, images.Hyperstack{}, "images=2\nslices=2\n"},
	} {
		c.shape.Pages = 2
		if got := describeStack(raster.Header{Shape: c.shape, Hyperstack: c.axes}); got != c.want+"loop=false\n" {
			t.Errorf("%+v: %q, want %q", c.shape, got, c.want)
		}
	}
}
