package regularize

import "github.com/plateau-recon/plateau/descent"

// A slope is a position that can move against its gradient.
type slope interface {
	position
	// look returns the scalars of the gradient g = Aᵀr.
	look() descent.Point
	// descend sets x ← x - alpha g.
	descend(alpha float64)
}

// gradientWalk is the gradient method, with any steplength rule.
type gradientWalk struct {
	slope
	rule  descent.Rule
	k     int
	floor floor
	limit float64 // on |r|²
}

// maxSpike bounds the residual, in units of the first one. The rounding errors of
// a higher spike would stay in x for good, unseen by the updated residual.
const maxSpike = 1e4

func newGradientWalk(p problem, rule descent.Rule) walk {
	s := newSlope(p, descent.Needs(rule))
	highest := maxSpike * s.residualNorm()
	return &gradientWalk{slope: s, rule: rule, limit: highest * highest}
}

func newSlope(p problem, extras descent.Extras) slope {
	if sigma, ok := p.a.(diagonal); ok {
		return newSpectral(p, sigma)
	}
	if extras.HGHG {
		return &carried{vectors: newVectors(p), hg: newVector(len(p.x))}
	}
	return newVectors(p)
}

func (w *gradientWalk) step() (Step, bool) {
	p := w.look()
	if w.floor.reached(p.GG, p.GHG) {
		return Step{}, false
	}
	p.K = w.k
	w.k++
	alpha := w.rule.Step(p)
	if r := w.residualNorm(); r*r+alpha*(alpha*p.GHG-2*p.GG) > w.limit {
		alpha = p.Cauchy()
	}
	w.descend(alpha)
	return Step{Length: alpha}, true
}

func (v *vectors) look() descent.Point {
	gg := v.gradient()
	return descent.Point{GG: gg, GHG: v.curvature(v.g)}
}

func (v *vectors) descend(alpha float64) { v.move(alpha, v.g) }
