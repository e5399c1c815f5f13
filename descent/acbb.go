package descent

import "math"

// acbb is the adaptive cyclic method in section 1 of [2007]. It keeps a long
// Barzilai-Borwein step for m iterations, or until the cosine between g and Hg
// reaches beta. The first cycle begins at k = 0, as Table 1 there shows, and not at
// k = 1, as the formula says.
type acbb struct {
	readsHGHG
	m    int
	beta float64

	previous Point
	alpha    float64
	uses     int
}

func (a *acbb) Step(p Point) float64 {
	switch {
	case a.previous.GG == 0:
		a.alpha, a.uses = p.Cauchy(), 1
	case a.uses == a.m || math.Sqrt(p.MinimalGradient()/p.Cauchy()) >= a.beta:
		a.alpha, a.uses = a.previous.Cauchy(), 1
	default:
		a.uses++
	}
	a.previous = p
	return a.alpha
}
