package descent

// sdomega is relaxed steepest descent, equation (11) of [2011].
type sdomega struct{ omega float64 }

func (s sdomega) Step(p Point) float64 { return s.omega * p.Cauchy() }
