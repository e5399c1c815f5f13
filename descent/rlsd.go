package descent

import "math/rand/v2"

// rlsd draws its step from the last s + 1 Cauchy steps: section 2 of [2011].
type rlsd struct {
	steps  window
	random *rand.Rand
}

func (r *rlsd) Step(p Point) float64 {
	r.steps.push(p.Cauchy())
	return r.steps[r.random.IntN(len(r.steps))]
}
