package descent

// A Point is what a rule sees of one iterate.
type Point struct {
	K   int     // the index of the iterate, from 0
	GG  float64 // gᵀg
	GHG float64 // gᵀHg
}

// Cauchy returns the step to the minimum along the gradient.
func (p Point) Cauchy() float64 { return p.GG / p.GHG }

// A Rule chooses steplengths. It is shown every iterate of one run, in order,
// and may remember them.
type Rule interface {
	Step(p Point) float64
}
