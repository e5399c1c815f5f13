package blur

import (
	"math"

	"github.com/plateau-recon/plateau/images"
)

// Identify returns the Gaussian blur that best explains the spectrum of b, under
// a power law for the scene and white noise.
func Identify(b images.Plane) Model {
	p := newPeriodogram(b)
	model := func(sigma float64) Model {
		values := gaussian.Defaults()
		values["sigma"] = math.Round(100*sigma) / 100
		return Model{&gaussian, values}
	}
	best, least := 1.0, math.Inf(1)
	try := func(sigma float64) {
		if cost := p.fit(model(sigma).PSF()).Cost; cost < least {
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
