package descent

import "cmp"

// ends are the least and the largest eigenvalue of H. One that is not given is
// estimated from within, by the most extreme Rayleigh quotient so far. That is
// safe: what lies beyond an estimate comes to dominate the gradient, and moves
// it. On an ill-posed problem the lower end sinks only as the run gets there.
type ends struct {
	lmin, lmax float64 // as given; zero for none
	low, high  float64 // as seen
}

func (e *ends) Needs() Extras { return Extras{HGHG: e.lmax == 0} }

func (e *ends) update(p Point) (low, high float64) {
	quotient := 1 / p.Cauchy()
	e.low, e.high = min(cmp.Or(e.low, quotient), quotient), max(e.high, 1/p.MinimalGradient())
	high = cmp.Or(e.lmax, e.high)
	return min(cmp.Or(e.lmin, e.low), high), high
}
