package problems

import (
	"math/rand/v2"
	"slices"

	"github.com/plateau-recon/plateau/descent"
)

// A Quadratic is the problem of minimising ½xᵀAx - bᵀx, which is to solve Ax = b,
// for a symmetric positive definite A.
type Quadratic struct {
	Name        string // as ParseQuadratic reads it
	Description string

	A     descent.Matrix
	B, X0 []float64

	// Tol is the problem's usual bound on |g|/|g₀|, or on |g| if it is Absolute.
	Tol      float64
	Absolute bool

	// Eigenvalues are those of A, in no particular order. Where Components is nil,
	// they are estimates of the two extreme ones.
	Eigenvalues []float64
	// Components returns a vector's coordinates along the unit eigenvectors, in the
	// order of Eigenvalues.
	Components func(g []float64) []float64
}

// Settings returns the problem's start, tolerance and spectrum, for
// descent.SolveQuadratic.
func (q Quadratic) Settings() descent.QuadraticSettings {
	return descent.QuadraticSettings{
		X0: q.X0, Tol: q.Tol, Absolute: q.Absolute,
		Smallest: slices.Min(q.Eigenvalues), Largest: slices.Max(q.Eigenvalues),
	}
}

// Perturbed returns the problem with each entry of its start changed at random by
// up to the given fraction of itself. An entry of zero changes by that fraction
// of |b|∞ / λmax. The draw fixes the changes.
func (q Quadratic) Perturbed(fraction float64, draw int) Quadratic {
	rng := rand.New(rand.NewPCG(uint64(draw), 0))
	floor := max(slices.Max(q.B), -slices.Min(q.B)) / slices.Max(q.Eigenvalues)
	q.X0 = slices.Clone(q.X0)
	for i, x := range q.X0 {
		if x == 0 {
			x = floor
		}
		q.X0[i] += fraction * (2*rng.Float64() - 1) * x
	}
	return q
}

// tabulate returns f(0), ..., f(n-1).
func tabulate(n int, f func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}
