package regularize

import (
	"math"

	"github.com/plateau-recon/plateau/internal/vec"
)

// A Step is how one iterate follows from the last:
//
//	d_k = g_k + Momentum d_{k-1},  x_{k+1} = x_k - Length d_k.
//
// Gradient methods have no momentum.
type Step struct {
	Length, Momentum float64
}

// A position is an iterate with its residual, in the working basis.
type position interface {
	solution() []float64
	residual() []float64
	residualNorm() float64
	// keep remembers the current iterate, and kept returns it when the run is over.
	keep()
	kept() []float64
}

// A walk is a position that a method moves.
type walk interface {
	position
	// step takes one iteration, or reports that the gradient has vanished.
	step() (s Step, ok bool)
}

// vectors is the position of any operator.
type vectors struct {
	problem
	g, q []float64 // the gradient, and A times the direction
	rr   float64   // |r|²

	// Keeping an iterate copies nothing: the next move writes to the other array.
	other   []float64
	keeping bool
}

func newVectors(p problem) *vectors {
	return &vectors{problem: p, g: newVector(len(p.x)), q: newVector(len(p.r)), rr: vec.SumSquares(p.r)}
}

// gradient sets g = Aᵀr, and returns |g|².
func (v *vectors) gradient() float64 {
	v.a.Adjoint(v.g, v.r)
	return vec.SumSquares(v.g)
}

// curvature sets q = Ad, and returns |q|².
func (v *vectors) curvature(d []float64) float64 {
	v.a.Apply(v.q, d)
	return vec.SumSquares(v.q)
}

// move takes a step against the direction d that curvature last saw.
func (v *vectors) move(alpha float64, d []float64) {
	from := v.x
	if v.keeping {
		v.x, v.other, v.keeping = v.other, v.x, false
	}
	vec.AddScaled(v.x, from, -alpha, d)
	v.rr = vec.AddScaled(v.r, v.r, -alpha, v.q)
}

func (v *vectors) solution() []float64   { return v.x }
func (v *vectors) residual() []float64   { return v.r }
func (v *vectors) residualNorm() float64 { return math.Sqrt(v.rr) }

func (v *vectors) keep() {
	if v.other == nil {
		v.other = newVector(len(v.x))
	}
	v.keeping = true
}

func (v *vectors) kept() []float64 {
	if v.keeping {
		return v.x
	}
	return v.other
}

// A floor tells when a gradient is down to rounding errors.
type floor struct{ first float64 }

// reached is given |g|² of every iterate, and the curvature along the direction.
func (f *floor) reached(gg, curvature float64) bool {
	const epsilon = 0x1p-52
	if f.first == 0 {
		f.first = gg
	}
	return !(gg > epsilon*epsilon*f.first && curvature > 0)
}
