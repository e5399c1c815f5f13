package descent

import "math"

// opt2 is |g|/|Hg|, equation (1.26) of [2014]. It tends to the step of opt1.
type opt2 struct{ readsHGHG }

func (opt2) Step(p Point) float64 { return math.Sqrt(p.Cauchy()) * math.Sqrt(p.MinimalGradient()) }
