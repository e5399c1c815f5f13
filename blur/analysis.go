package blur

import (
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/whittle"
	"github.com/plateau-recon/plateau/regularize"
)

// An Analysis is what the spectrum of a blurred image tells of its scene and its
// noise.
type Analysis struct {
	// Sigma is the standard deviation of the noise, in the image's units.
	Sigma float64

	a     *Operator
	b     images.Plane
	model whittle.Model
}

// Analyze fits a power law for the scene, and white noise, to the image b that a
// has blurred.
func (a *Operator) Analyze(b images.Plane) Analysis {
	model := newPeriodogram(b).fit(a.psf)
	return Analysis{Sigma: math.Sqrt(model.Noise), a: a, b: b, model: model}
}

// Estimator returns what a solve needs to estimate its error curve.
func (n Analysis) Estimator() regularize.Estimator { return n.a.pilot(n.b, n.model) }
