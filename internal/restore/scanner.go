package restore

import (
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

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
