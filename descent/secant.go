package descent

// secant makes a Step of an After. On a quadratic, the Barzilai-Borwein
// steplengths are the two exact line searches of the previous iterate. The first
// step is the Cauchy step.
type secant struct{ previous Point }

func (s *secant) step(rule SecantRule, p Point) float64 {
	previous := s.previous
	s.previous = p
	if previous.GG == 0 {
		return p.Cauchy()
	}
	return rule.After(previous.Cauchy(), previous.MinimalGradient())
}
