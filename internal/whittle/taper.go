package whittle

import (
	"math"

	"github.com/mjibson/go-dsp/window"
	"gonum.org/v1/gonum/floats"
)

// Taper returns a Tukey window of unit norm. It is flat but for a sixteenth at
// each end, so that it weighs an object in the middle no more than the rest.
func Taper(n int) []float64 {
	w := make([]float64, n)
	edge := int(math.Ceil(float64(n) / 16))
	rise := window.Hann(2*edge + 1)
	for i := range w {
		w[i] = 1
		if fromEnd := min(i, n-1-i); fromEnd < edge && n > 4 {
			w[i] = rise[fromEnd]
		}
	}
	floats.Scale(1/floats.Norm(w, 2), w)
	return w
}
