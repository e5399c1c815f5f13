package raster

import (
	"io"

	"github.com/plateau-recon/plateau/images"
)

// bandSamples is about how many samples are pulled at a time.
const bandSamples = 1 << 20

// An Encoder writes a file of one format. It returns the type that it stored
// and the number of samples that it clipped.
type Encoder func(w io.Writer, b Bands) (as images.SampleType, clipped int, err error)

// Bands is an image to be written, which need not be in memory.
type Bands struct {
	Header
	// Pull returns rows lo to hi of a page: a plane for each channel, and then
	// the alpha. Each row is asked for once, in order. The planes must not be
	// changed, and are valid until the next call.
	Pull func(page, lo, hi int) ([][]float64, error)
}

// BandsOf returns the bands of an array.
func BandsOf(a *images.Array) Bands {
	return Bands{Header: HeaderOf(a), Pull: func(page, lo, hi int) ([][]float64, error) {
		planes := Planes(a, page)
		for c, plane := range planes {
			planes[c] = plane[lo*a.Cols : hi*a.Cols]
		}
		return planes, nil
	}}
}

// WithoutAlpha returns the same bands, less their alpha.
func (b Bands) WithoutAlpha() Bands {
	opaque := b
	opaque.Alpha = false
	opaque.Pull = func(page, lo, hi int) ([][]float64, error) {
		planes, err := b.Pull(page, lo, hi)
		if err != nil {
			return nil, err
		}
		return planes[:b.Channels], nil
	}
	return opaque
}

// Each passes all the bands of all the pages to use, in order.
func (b Bands) Each(use func(planes [][]float64) error) error {
	return b.each(max(1, bandSamples/(b.Cols*b.Planes())), use)
}

// EachPage passes whole pages to use, in order.
func (b Bands) EachPage(use func(planes [][]float64) error) error { return b.each(b.Rows, use) }

func (b Bands) each(height int, use func(planes [][]float64) error) error {
	for page := range b.Pages {
		for lo := 0; lo < b.Rows; lo += height {
			planes, err := b.Pull(page, lo, min(lo+height, b.Rows))
			if err != nil {
				return err
			}
			if err := use(planes); err != nil {
				return err
			}
		}
	}
	return nil
}
