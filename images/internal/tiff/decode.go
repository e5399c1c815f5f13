// Package tiff reads and writes TIFF 6.0 and BigTIFF, with the floating-point
// samples and the stacks that x/image/tiff does not read.
//
// Reading has three steps: the directories become pages, each checked against
// the size of the file; their strips or tiles are decoded in parallel, straight
// into the array; and palettes, inversion and alpha are resolved in place.
package tiff

import (
	"io"
	"sync/atomic"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
	"github.com/plateau-recon/plateau/internal/par"
)

// Decode reads a TIFF file of the given size.
func Decode(r io.ReaderAt, size int64) (*images.Array, error) {
	pages, err := readStack(r, size)
	if err != nil {
		return nil, err
	}
	shape := pages[0].shape
	shape.Pages *= len(pages)
	a, err := shape.New()
	if err != nil {
		return nil, err
	}
	readers := par.Pool[blockReader]{New: func() *blockReader { return &blockReader{file: r} }}
	var failure atomic.Pointer[error]
	par.For(len(pages), func(i int) {
		p := pages[i]
		planes := pagePlanes(a, i*p.shape.Pages, p.shape.Pages)
		par.For(len(p.blocks), func(k int) {
			if failure.Load() != nil {
				return
			}
			reader := readers.Get()
			defer readers.Put(reader)
			if err := reader.read(planes[:p.kept], p, k); err != nil {
				failure.Store(&err)
			}
		})
		if failure.Load() == nil {
			p.interpret(planes)
		}
	})
	if err := failure.Load(); err != nil {
		return nil, *err
	}
	return a, nil
}

// pagePlanes returns the planes of n pages of a, from the given one on.
func pagePlanes(a *images.Array, first, n int) [][]float64 {
	var planes [][]float64
	for page := first; page < first+n; page++ {
		planes = append(planes, raster.Planes(a, page)...)
	}
	return planes
}
