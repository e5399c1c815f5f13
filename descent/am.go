package descent

// alternate minimises the gradient and the function in turn. Starting with the
// gradient it is AM, equation (1.28) of [2014], and else SDOM of [2011].
type alternate struct {
	readsHGHG
	gradientFirst bool
}

func (a alternate) Step(p Point) float64 {
	if (p.K%2 == 0) == a.gradientFirst {
		return p.MinimalGradient()
	}
	return p.Cauchy()
}
