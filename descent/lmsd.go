package descent

// lmsd is Fletcher's limited memory steepest descent, equations (13) and (14) of
// [2018]. Each sweep inverts the Ritz values of the last m gradients, largest first.
type lmsd struct {
	back  *backGradients
	sweep []float64 // the Ritz values still to use, in rising order
}

func (l *lmsd) Step(p Point) float64 {
	l.back.arrive(p)
	if len(l.sweep) == 0 {
		l.sweep = l.back.ritzValues()
	}
	alpha := p.Cauchy()
	if last := len(l.sweep) - 1; last >= 0 {
		alpha, l.sweep = 1/l.sweep[last], l.sweep[:last]
	}
	l.back.leave(p, alpha)
	return alpha
}
