package tomo

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/fft"
	"github.com/plateau-recon/plateau/internal/whittle"
	"github.com/plateau-recon/plateau/regularize"
	"gonum.org/v1/gonum/dsp/fourier"
)

// An Analysis is what the spectrum of a sinogram tells of its object and its
// noise.
type Analysis struct {
	// Sigma is the standard deviation of the noise, in the sinogram's units.
	Sigma float64
	// Norm is the residual norm at which the data are explained.
	Norm float64
	// Coloured says that the noise is plainly not white. The estimates then lean
	// towards an early stop.
	Coloured bool

	a     *Projector
	model whittle.Model // of one projection
}

// Analyze fits a power law for the object, and white noise, to the projections
// in a sinogram.
func (a *Projector) Analyze(sinogram images.Plane) Analysis {
	sigma := roughness(sinogram)
	n := sinogram.Cols - 1
	binner := make(whittle.Binner, 64)
	if n > 4 {
		plan, taper, slopes := fourier.NewFFT(n), whittle.Taper(n), make([]float64, n)
		for i := range sinogram.Rows {
			row := sinogram.Row(i)
			for j, w := range taper {
				slopes[j] = w * (row[j+1] - row[j])
			}
			for k, c := range plan.Coefficients(nil, slopes)[2:] {
				f := plan.Freq(k + 2)
				binner.Add(int(64*math.Sqrt(f)), f, 1, (real(c)*real(c)+imag(c)*imag(c))/(2-2*math.Cos(2*math.Pi*f)))
			}
		}
	}
	bins, _ := binner.Bins()
	model := whittle.Fit(bins, whittle.Options{Floor: sigma * sigma})
	return Analysis{Sigma: sigma, Norm: sigma * math.Sqrt(float64(len(sinogram.Data))), a: a, model: model}
}

// Estimator returns what a solve needs to estimate its error curve: a random
// object with the fitted spectrum, and its noisy sinogram.
func (n Analysis) Estimator() regularize.Estimator {
	g := n.a.Geometry()
	rng := rand.New(rand.NewPCG(1, 1))
	// By the Fourier slice theorem, a projection has the spectrum of the object.
	scale := g.Spacing * g.Spacing * float64(g.Detectors) / float64(g.Size*g.Size)
	plan := fft.NewPlan(g.Size, g.Size)
	twin := regularize.Twin{Truth: make([]float64, g.Size*g.Size), Data: make([]float64, len(g.Angles)*g.Detectors)}
	for i := range twin.Truth {
		twin.Truth[i] = rng.NormFloat64()
	}
	s := plan.NewSpectrum()
	plan.Forward(s, twin.Truth)
	for ky := range g.Size {
		for kx := range g.Size/2 + 1 {
			f := math.Hypot(float64(min(ky, g.Size-ky)), float64(kx)) / float64(g.Size)
			plan.Set(s, ky, kx, plan.At(s, ky, kx)*complex(math.Sqrt(scale*n.model.Signal(f*g.Spacing)), 0))
		}
	}
	plan.Inverse(twin.Truth, s)
	n.a.Apply(twin.Data, twin.Truth)
	for i := range twin.Data {
		twin.Data[i] += n.Sigma * rng.NormFloat64()
	}
	return twin
}

// roughness estimates the noise from the median second difference along both
// axes, which the few edges of a sinogram hardly move.
func roughness(s images.Plane) float64 {
	const gain, quartile = 6, 0.6745
	var sizes []float64
	bend := func(i, j int) float64 { return s.At(i, j-1) - 2*s.At(i, j) + s.At(i, j+1) }
	for i := 1; i < s.Rows-1; i++ {
		for j := 1; j < s.Cols-1; j++ {
			sizes = append(sizes, math.Abs(bend(i-1, j)-2*bend(i, j)+bend(i+1, j)))
		}
	}
	if sizes == nil {
		return 0
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2] / gain / quartile
}
