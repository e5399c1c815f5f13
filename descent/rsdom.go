package descent

import "math/rand/v2"

// rsdom draws its step from between the minimal gradient step and the Cauchy step:
// section 2 of [2011].
type rsdom struct {
	readsHGHG
	random *rand.Rand
}

func (r rsdom) Step(p Point) float64 {
	w := r.random.Float64()
	return w*p.Cauchy() + (1-w)*p.MinimalGradient()
}
