package descent

// hlsd keeps each Cauchy step for s iterations, equation (12) of [2011]. With s = 2
// it is both CBB and the alternate step method, equation (1.27) of [2014].
type hlsd struct {
	s     int
	alpha float64
}

func (h *hlsd) Step(p Point) float64 {
	if p.K%h.s == 0 || h.alpha == 0 {
		h.alpha = p.Cauchy()
	}
	return h.alpha
}
