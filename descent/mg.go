package descent

// mg is the minimal gradient method in section 1 of [2007].
type mg struct{ readsHGHG }

func (mg) Step(p Point) float64 { return p.MinimalGradient() }
