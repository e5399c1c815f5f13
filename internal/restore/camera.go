package restore

import (
	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
)

// Camera returns the instrument that blurs.
func Camera(a *blur.Operator) Instrument { return camera{a} }

type camera struct{ a *blur.Operator }

func (c camera) Operator() regularize.Operator           { return c.a }
func (c camera) Shape() (rows, cols int)                 { return c.a.Window().Dy(), c.a.Window().Dx() }
func (c camera) Baseline(data images.Plane) images.Plane { return data }
func (c camera) Unknowns(p images.Plane) []float64       { return c.a.Embed(p) }

func (c camera) Analyze(data images.Plane) Analysis {
	n := c.a.Analyze(data)
	return Analysis{n.Sigma, n.Norm, n.Coloured, n.Estimator}
}

func (c camera) Start(data, guess images.Plane) []float64 {
	switch {
	case guess.Data != nil:
		return c.a.Extend(guess)
	case c.a.Boundary() == blur.Unknown:
		return c.a.Extend(data)
	}
	return nil
}

func (c camera) Picture(x []float64) images.Plane {
	if rows, cols := c.Shape(); len(x) == rows*cols {
		return images.Plane{Rows: rows, Cols: cols, Data: x}
	}
	return c.a.Crop(x)
}
