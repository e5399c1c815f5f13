package descent

// sdm takes h Cauchy steps and then m double ones, which turn the gradient towards
// the first eigenvector: section 2.1 of [2014].
type sdm struct{ h, m int }

func (s sdm) Step(p Point) float64 {
	if p.K%(s.h+s.m) < s.h {
		return p.Cauchy()
	}
	return 2 * p.Cauchy()
}
