package descent

import "math"

// arcsine is the golden arcsine rule, equations (19) to (21) of [2018]. Its inverse
// steps fill the spectrum in symmetric pairs, with the density of Chebyshev nodes.
type arcsine struct{ ends }

func (a *arcsine) Step(p Point) float64 {
	low, high := a.update(p)
	_, v := math.Modf(math.Phi * float64(p.K/2+1))
	u := min(v, 1-v)
	if p.K%2 == 1 {
		u = 1 - u
	}
	return 1 / (low + (high-low)*(1+math.Cos(math.Pi*u))/2)
}
