package restore

import (
	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
)

// Volume returns the instrument that blurs a stack in three dimensions. To it a
// stack is one tall plane, with the pages one below the other.
func Volume(a *blur.Volume) Instrument {
	pages, rows, cols := a.Shape()
	var scene regularize.Grid
	scene.Pages, scene.Rows, scene.Cols = a.Scene()
	return camera{a, pages * rows, cols, scene, func(data images.Plane) Analysis {
		n := a.Analyze(data)
		return Analysis{Sigma: n.Sigma, Norm: n.Norm, Estimator: n.Estimator}
	}}
}
