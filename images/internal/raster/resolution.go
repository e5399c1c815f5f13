package raster

import "math"

// Inch is in metres.
const Inch = 0.0254

// Pitch returns the pixel size for a resolution in pixels per metre. It is zero
// for the 1, 72 and 96 dpi that programs write when they know none.
func Pitch(perMetre float64) float64 {
	for _, dpi := range []float64{1, 72, 96} {
		if math.Abs(perMetre*Inch-dpi) < 0.05 {
			return 0
		}
	}
	return Length(1 / perMetre)
}

// Length returns x if it is positive and finite, and else zero, for unknown.
func Length(x float64) float64 {
	if x > 0 && x <= math.MaxFloat64 {
		return x
	}
	return 0
}
