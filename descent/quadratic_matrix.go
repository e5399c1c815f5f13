package descent

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

// A Matrix is known by its products. SolveQuadratic takes its symmetry on trust.
type Matrix interface {
	Dims() (rows, cols int)
	Apply(dst, x []float64) // dst = A x
}

// ErrNotSymmetric is wrapped by the error for a matrix that differs from its
// transpose.
var ErrNotSymmetric = errors.New("the matrix is not symmetric")

// FromSymmetric adapts a gonum matrix, which must be symmetric up to rounding.
func FromSymmetric(m mat.Matrix) (Matrix, error) {
	rows, cols := m.Dims()
	if rows != cols {
		return nil, fmt.Errorf("%w: it is %d x %d", ErrNotSymmetric, rows, cols)
	}
	if _, ok := m.(mat.Symmetric); ok {
		return gonumMatrix{m}, nil
	}
	for i := range rows {
		for j := range i {
			if x, y := m.At(i, j), m.At(j, i); math.Abs(x-y) > 1e-12*math.Sqrt(math.Abs(m.At(i, i)*m.At(j, j))) {
				return nil, fmt.Errorf("%w: At(%d, %d) is %g, but At(%d, %d) is %g", ErrNotSymmetric, i, j, x, j, i, y)
			}
		}
	}
	return gonumMatrix{m}, nil
}

type gonumMatrix struct{ mat.Matrix }

func (m gonumMatrix) Apply(dst, x []float64) {
	mat.NewVecDense(len(dst), dst).MulVec(m.Matrix, mat.NewVecDense(len(x), x))
}

// Extremes estimates the smallest and the largest eigenvalue of a symmetric
// matrix, from within. They are Ritz values of at most maxIter steps of conjugate
// gradients on a random right-hand side. That run cannot converge on a matrix
// that is not positive definite, and ends in ErrNotPositiveDefinite if it is long
// enough to find out.
func Extremes(ctx context.Context, a Matrix, maxIter int) (smallest, largest float64, err error) {
	n, _ := a.Dims()
	b, rng := make([]float64, n), rand.New(rand.NewPCG(1, 0))
	for i := range b {
		b[i] = rng.NormFloat64()
	}
	var diagonal, beside []float64 // of the Lanczos matrix
	var norm, carry float64
	observe := func(it *QuadraticIterate) {
		if it.K > 0 {
			ratio := it.GradientNorm / norm
			diagonal, beside = append(diagonal, 1/it.Step+carry), append(beside, ratio/it.Step)
			carry = ratio * ratio / it.Step
		}
		norm = it.GradientNorm
	}
	if _, err := SolveQuadratic(ctx, a, b, QuadraticSettings{Solver: CG(), Tol: 1e-10, MaxIter: maxIter, Observer: observe}); err != nil {
		return 0, 0, err
	}
	if !(gonum.Implementation{}).Dsterf(len(diagonal), diagonal, beside) {
		return 0, 0, errors.New("the eigenvalues of the matrix could not be estimated")
	}
	smallest, largest = diagonal[0], diagonal[len(diagonal)-1]
	if smallest <= 1e-15*largest {
		return 0, 0, fmt.Errorf("%w: it is singular to working precision", ErrNotPositiveDefinite)
	}
	return smallest, largest, nil
}
