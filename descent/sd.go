package descent

// sd is steepest descent: every step is the Cauchy step.
type sd struct{}

func (sd) Step(p Point) float64 { return p.Cauchy() }
