package restore

import (
	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

// An Instrument is what turned a picture into the data. One instrument serves
// all planes of a file, also at the same time.
type Instrument interface {
	Operator() regularize.Operator
	// Shape returns the size of the restored picture.
	Shape() (rows, cols int)
	// Analyze looks at the data.
	Analyze(data images.Plane) Analysis
	// Baseline returns the picture that one has without iterating.
	Baseline(data images.Plane) images.Plane

	// Start returns x_0, from the user's guess if that has samples.
	Start(data, guess images.Plane) []float64
	// Picture and Unknowns convert between a picture and the operator's x, which
	// may reach beyond it. Unknowns has NaN there.
	Picture(x []float64) images.Plane
	Unknowns(picture images.Plane) []float64
}

// An Analysis is what the data tell of themselves.
type Analysis struct {
	Sigma     float64
	Norm      float64 // the residual norm at which the data are explained
	Coloured  bool    // the noise is plainly not white
	Estimator func() regularize.Estimator
}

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

// Scanner returns the instrument that projects. Its baseline is the
// back-projection with the given filter.
func Scanner(a *tomo.Projector, filter tomo.Filter) Instrument {
	return scanner{a, a.Geometry(), filter}
}

type scanner struct {
	a        *tomo.Projector
	geometry tomo.Geometry
	filter   tomo.Filter
}

func (s scanner) Operator() regularize.Operator         { return s.a }
func (s scanner) Shape() (rows, cols int)               { return s.geometry.Size, s.geometry.Size }
func (s scanner) Start(_, guess images.Plane) []float64 { return guess.Data }
func (s scanner) Unknowns(p images.Plane) []float64     { return p.Data }

func (s scanner) Analyze(data images.Plane) Analysis {
	n := s.a.Analyze(data)
	return Analysis{n.Sigma, n.Norm, n.Coloured, n.Estimator}
}

func (s scanner) Baseline(data images.Plane) images.Plane {
	picture, err := tomo.FBP(s.geometry, data.Data, s.filter)
	if err != nil {
		panic(err) // the projector has accepted this geometry
	}
	return picture
}

func (s scanner) Picture(x []float64) images.Plane {
	return images.Plane{Rows: s.geometry.Size, Cols: s.geometry.Size, Data: x}
}
