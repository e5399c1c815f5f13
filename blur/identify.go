package blur

import (
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/whittle"
)

// Identify returns the Gaussian blur that best explains the spectrum of b, under
// a power law for the scene and white noise.
func Identify(b images.Plane) Model {
	p := newPeriodogram(b, usualTile)
	model := func(sigma float64) Model {
		values := gaussian.Defaults()
		values["sigma"] = math.Round(100*sigma) / 100
		return Model{&gaussian, values}
	}
	best, least := 1.0, math.Inf(1)
	try := func(sigma float64) {
		bins, _ := p.bins(p.gain(model(sigma).PSF()))
		if cost := whittle.Fit(bins, whittle.Options{}).Cost; cost < least {
			best, least = sigma, cost
		}
	}
	for sigma := 0.3; sigma < 20; sigma *= 1.3 {
		try(sigma)
	}
	for factor := 1.15; factor > 1.002; factor = math.Sqrt(factor) {
		middle := best
		try(middle * factor)
		try(middle / factor)
	}
	return model(best)
}
