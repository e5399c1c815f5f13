package descent

import "math"

// abbmin2 is equation (27) of [2007]: ABB, whose short step is the one that would
// have made the present Cauchy step longest.
type abbmin2 struct {
	readsHGHG
	tau float64

	previous Point
	alpha    float64
}

func (a *abbmin2) Step(p Point) float64 {
	switch q := a.previous; {
	case q.GG == 0:
		a.alpha = p.Cauchy()
	case q.MinimalGradient()/q.Cauchy() < a.tau:
		a.alpha = shortRoot(q, p, a.alpha)
	default:
		a.alpha = q.Cauchy()
	}
	a.previous = p
	return a.alpha
}

// shortRoot is equation (22) of [2007] at q, from which the step alpha led to p.
// The moments c_j = gᵀHʲg are scaled so that c_0 = c_1 = 1. Where rounding breaks
// the bound (26), the bound is returned.
func shortRoot(q, p Point, alpha float64) float64 {
	unit, bound := q.Cauchy(), q.MinimalGradient()
	alpha /= unit
	c2 := unit / bound
	c3 := (p.GHG/q.GHG - 1 + 2*alpha*c2) / (alpha * alpha)
	r, s, t := c3-c2*c2, c3-c2, c2-1
	if root := unit * 2 * t / (s + math.Sqrt(s*s-4*r*t)); root > 0 && root < bound {
		return root
	}
	return bound
}
