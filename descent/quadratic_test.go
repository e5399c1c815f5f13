package descent_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/plateau-recon/plateau/descent"
)

func ExampleSolveQuadratic() {
	a, err := descent.FromSymmetric(mat.NewDense(2, 2, []float64{4, 1, 1, 3}))
	if err != nil {
		log.Fatal(err)
	}
	result, err := descent.SolveQuadratic(context.Background(), a, []float64{6, 7}, descent.QuadraticSettings{Solver: descent.CG()})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f after %d iterations\n", result.X, result.K)
	// Output: [1.000 2.000] after 2 iterations
}

// chain has the eigenvalues scale (centre - 2 cos(iπ/13)), for i = 1, ..., 12.
func chain(centre, scale float64) (*mat.SymDense, descent.Matrix, []float64) {
	m, b := mat.NewSymDense(12, nil), make([]float64, 12)
	for i := range b {
		m.SetSym(i, max(i-1, 0), -scale)
		m.SetSym(i, i, centre*scale)
		b[i] = scale * math.Sin(float64(i*i+1))
	}
	a, _ := descent.FromSymmetric(m)
	return m, a, b
}

func everySolver() []descent.Solver {
	solvers := []descent.Solver{descent.CG()}
	for _, m := range descent.Methods() {
		solvers = append(solvers, m.Solver())
	}
	return solvers
}

func TestEverySolverMatchesADirectSolve(t *testing.T) {
	for _, scale := range []float64{1e-12, 1, 1e12} {
		m, a, b := chain(2, scale)
		var want mat.VecDense
		if err := want.SolveVec(m, mat.NewVecDense(len(b), b)); err != nil {
			t.Fatal(err)
		}
		for _, solver := range everySolver() {
			got, err := descent.SolveQuadratic(t.Context(), a, b, descent.QuadraticSettings{Solver: solver, Tol: 1e-10})
			if err != nil || !got.Converged || !floats.EqualApprox(got.X, want.RawVector().Data, 1e-7) || got.Residual > 1e-8*scale {
				t.Errorf("%v at scale %g: residual %g after %d steps, error %v", solver, scale, got.Residual, got.K, err)
			}
		}
	}
}

func TestNonmonotoneStepsAreThoseThatRaiseTheFunction(t *testing.T) {
	m, a, b := chain(2, 1)
	solver, _ := descent.ParseSolver("bb1")
	rises, before := 0, 0.0
	got, err := descent.SolveQuadratic(t.Context(), a, b, descent.QuadraticSettings{Solver: solver, Tol: 1e-4, Observer: func(it *descent.QuadraticIterate) {
		x := mat.NewVecDense(len(b), it.X)
		f := mat.Inner(x, m, x)/2 - floats.Dot(b, it.X)
		if f > before {
			rises++
		}
		if math.Abs(before-f-it.Decrease) > 1e-12 {
			t.Errorf("step %d lowered f by %g, and claims %g", it.K, before-f, it.Decrease)
		}
		before = f
	}})
	if err != nil || rises == 0 || got.Nonmonotone != rises {
		t.Errorf("%d non-monotone steps, want %d; error %v", got.Nonmonotone, rises, err)
	}
}

func TestUnsuitableMatricesAreNamed(t *testing.T) {
	_, a, b := chain(1, 1)
	for _, solver := range everySolver() {
		if _, err := descent.SolveQuadratic(t.Context(), a, b, descent.QuadraticSettings{Solver: solver}); !errors.Is(err, descent.ErrNotPositiveDefinite) {
			t.Errorf("%v: error %v", solver, err)
		}
	}
	if _, err := descent.FromSymmetric(mat.NewDense(2, 2, []float64{2, 1, 0, 2})); !errors.Is(err, descent.ErrNotSymmetric) {
		t.Errorf("a triangle: error %v", err)
	}
}

func TestQuadraticRunsEndCleanly(t *testing.T) {
	_, a, b := chain(2, 1)
	if got, err := descent.SolveQuadratic(t.Context(), a, make([]float64, len(b)), descent.QuadraticSettings{}); err != nil || !got.Converged || got.K != 0 {
		t.Errorf("b = 0: %+v, %v", got, err)
	}
	if got, err := descent.SolveQuadratic(t.Context(), a, b, descent.QuadraticSettings{MaxIter: 3}); err != nil || got.Converged || got.K != 3 {
		t.Errorf("three steps: %+v, %v", got, err)
	}
	for _, bad := range [][]float64{b[1:], slices.Repeat([]float64{math.NaN()}, len(b))} {
		if _, err := descent.SolveQuadratic(t.Context(), a, bad, descent.QuadraticSettings{}); err == nil {
			t.Errorf("b = %v is accepted", bad)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := descent.SolveQuadratic(ctx, a, b, descent.QuadraticSettings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: error %v", err)
	}
}

func TestExtremesMatchTheClosedForm(t *testing.T) {
	_, a, _ := chain(2, 1)
	half := 2 * math.Cos(math.Pi/13)
	if smallest, largest, err := descent.Extremes(t.Context(), a, 100); err != nil || math.Hypot(smallest-2+half, largest-2-half) > 1e-9 {
		t.Errorf("%g to %g, error %v", smallest, largest, err)
	}
}
