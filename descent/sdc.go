package descent

import "math"

// cyclic is equation (9) of [2016]: h Cauchy steps, then one special step that
// is kept for m iterations. With aligned it is SDA, and with yuan SDC.
type cyclic struct {
	h, m    int
	special func(previous, p Point) float64

	previous Point
	constant float64
}

func (c *cyclic) Step(p Point) float64 {
	switch phase := p.K % (c.h + c.m); {
	case phase < c.h:
		c.previous = p
		return p.Cauchy()
	case phase == c.h:
		c.constant = c.special(c.previous, p)
	}
	return c.constant
}

// aligned is equation (10) of [2016]. After Cauchy steps it tends to
// 1/(λmax + λmin), which turns the gradient towards the last eigenvector.
func aligned(previous, p Point) float64 {
	return 1 / (1/previous.Cauchy() + 1/p.Cauchy())
}

// yuan is equation (12) of [2016], where the root is misprinted to cover all
// four terms. After Cauchy steps it tends to 1/λmax, which removes the first
// eigenvector from the gradient.
func yuan(previous, p Point) float64 {
	a, b := 1/previous.Cauchy(), 1/p.Cauchy()
	return 2 / (math.Sqrt((a-b)*(a-b)+4*a*a*p.GG/previous.GG) + a + b)
}
