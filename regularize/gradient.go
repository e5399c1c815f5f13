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
}

func newGradientWalk(p problem, rule descent.Rule) walk {
	if sigma, ok := p.a.(diagonal); ok {
		return &gradientWalk{slope: newSpectral(p, sigma), rule: rule}
	}
	return &gradientWalk{slope: newVectors(p), rule: rule}
}

func (w *gradientWalk) step() (Step, bool) {
	p := w.look()
	if w.floor.reached(p.GG, p.GHG) {
		return Step{}, false
	}
	p.K = w.k
	w.k++
	alpha := w.rule.Step(p)
	w.descend(alpha)
	return Step{Length: alpha}, true
}

func (v *vectors) look() descent.Point {
	gg := v.gradient()
	return descent.Point{GG: gg, GHG: v.curvature(v.g)}
}

func (v *vectors) descend(alpha float64) { v.move(alpha, v.g) }
