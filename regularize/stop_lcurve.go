package regularize

import "math"

// LCurve picks the corner of the curve of log|x| against log|r|, which is where
// its slope is -1 and the product |r| |x| is least (Regińska, 1996). It needs no
// noise level.
type LCurve struct{}

// Judge ends the run when the product has long been above its least.
func (LCurve) Judge(it *Iterate) (score float64, done bool) {
	score = math.Inf(1)
	// The product rises from a start of zero, and that is no corner.
	if it.K > 0 {
		score = it.ResidualNorm * it.solutionNorm()
	}
	return score, it.stale(score, usualPatience)
}
