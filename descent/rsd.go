package descent

import "math/rand/v2"

// rsd multiplies the Cauchy step by a factor drawn from (low, high]: equation
// (1.21) of [2014], and with low = 0.8 its RSDA, equation (2.14).
type rsd struct {
	low, high float64
	random    *rand.Rand
}

func (r rsd) Step(p Point) float64 { return (r.high - (r.high-r.low)*r.random.Float64()) * p.Cauchy() }
