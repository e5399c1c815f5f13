package regularize

import (
	"math"
	"slices"
)

// A Record describes one iterate. What the Settings did not ask for is NaN.
type Record struct {
	K              int
	Step           Step    // that led here; zero for the start
	ResidualNorm   float64 // |Ax - b|
	SolutionNorm   float64 // |x|
	EstimatedError float64 // the Estimator's guess at RelativeError
	RelativeError  float64 // |x - truth| / |truth|
}

// A History holds the record of iterate k at index k.
type History []Record

// Discrepancy returns the first k with |Ax_k - b| <= bound, if there is one.
func (h History) Discrepancy(bound float64) (k int, met bool) {
	k = slices.IndexFunc(h, func(r Record) bool { return r.ResidualNorm <= bound })
	return k, k >= 0
}

// Errors returns the true error curve, or nil if the run had no Truth.
func (h History) Errors() Curve { return h.curve(func(r Record) float64 { return r.RelativeError }) }

// EstimatedErrors returns the estimated error curve, or nil if the run had no
// Estimator.
func (h History) EstimatedErrors() Curve {
	return h.curve(func(r Record) float64 { return r.EstimatedError })
}

func (h History) curve(value func(Record) float64) Curve {
	if len(h) == 0 || math.IsNaN(value(h[0])) {
		return nil
	}
	c := make(Curve, len(h))
	for k, r := range h {
		c[k] = value(r)
	}
	return c
}

// Steps returns the steps in the order taken: the first k of them lead to x_k.
func (h History) Steps() []Step {
	var steps []Step
	for _, r := range h[min(1, len(h)):] {
		steps = append(steps, r.Step)
	}
	return steps
}

// ISNR returns the improvement in signal-to-noise ratio, in dB, from an error
// before restoration to one after it.
func ISNR(before, after float64) float64 { return 20 * math.Log10(before/after) }
