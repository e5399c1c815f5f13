package descent

// lsd takes the Cauchy step of s iterations ago, equation (13) of [2011]. Until
// there is one, it takes the first.
type lsd struct{ steps window }

func (l *lsd) Step(p Point) float64 {
	l.steps.push(p.Cauchy())
	return l.steps[0]
}
