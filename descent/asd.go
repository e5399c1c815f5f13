package descent

// asd is adaptive steepest descent, equation (7) of [2007]. It is monotone.
type asd struct {
	readsHGHG
	tau float64
}

func (a asd) Step(p Point) float64 {
	long, short := p.Cauchy(), p.MinimalGradient()
	if short/long > a.tau {
		return short
	}
	return long - short/2
}
