package descent

// landweber takes a constant step. If none is given, it takes the shortest Cauchy
// step so far, which is stable and soon settles between 1/λmax and 2/λmax.
type landweber struct {
	given, shortest float64 // zero for none
}

func (l *landweber) Step(p Point) float64 {
	if l.given > 0 {
		return l.given
	}
	if l.shortest == 0 || p.Cauchy() < l.shortest {
		l.shortest = p.Cauchy()
	}
	return l.shortest
}
