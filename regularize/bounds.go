package regularize

import "math"

// Bounds confine every entry of x to [Lo, Hi]. Either may be infinite.
type Bounds struct{ Lo, Hi float64 }

// NonNegative returns the bounds x >= 0.
func NonNegative() *Bounds { return &Bounds{0, math.Inf(1)} }

func (b Bounds) clamp(v float64) float64 {
	if v < b.Lo {
		return b.Lo
	}
	if v > b.Hi {
		return b.Hi
	}
	return v
}

// confine projects x onto the bounds, in place.
func (b Bounds) confine(x []float64) []float64 {
	for i, v := range x {
		x[i] = b.clamp(v)
	}
	return x
}
