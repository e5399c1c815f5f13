package restore

import (
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
)

// An Instrument is what turned a picture into the data. One instrument serves
// all planes of a file, also at the same time.
type Instrument interface {
	Operator() regularize.Operator
	// Shape returns the size of the restored picture.
	Shape() (rows, cols int)
	// Grid returns the shape of the operator's x.
	Grid() regularize.Grid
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
