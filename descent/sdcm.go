package descent

// monotone caps a rule at the double Cauchy step, beyond which the function would
// rise. It makes SDAM and SDCM of SDA and SDC: section 2.2 of [2014].
type monotone struct{ cyclic }

func (m *monotone) Step(p Point) float64 { return min(m.cyclic.Step(p), 2*p.Cauchy()) }
