package descent

// opt1 is the best constant step, equation (1.25) of [2014].
type opt1 struct{ ends }

func (o *opt1) Step(p Point) float64 {
	low, high := o.update(p)
	return 2 / (low + high)
}
