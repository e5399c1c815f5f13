package descent_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/plateau-recon/plateau/descent"
)

func ExampleMinimizer() {
	method, err := descent.ParseMinimizer("abbmin")
	if err != nil {
		log.Fatal(err)
	}
	valley := functions.ExtendedRosenbrock{}
	result, err := optimize.Minimize(optimize.Problem{Func: valley.Func, Grad: valley.Grad}, []float64{-1.2, 1}, nil, method)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", result.X)
	// Output: [1.0000 1.0000]
}

type smoothFunction interface {
	Func(x []float64) float64
	Grad(grad, x []float64)
}

func minimize(f smoothFunction, start []float64, m *descent.Minimizer, iterations int) (*optimize.Result, error) {
	settings := &optimize.Settings{Converger: optimize.NeverTerminate{}, MajorIterations: iterations + 1}
	return optimize.Minimize(optimize.Problem{Func: f.Func, Grad: f.Grad}, start, settings, m)
}

func TestMinimizersOnTheCatalogue(t *testing.T) {
	for _, c := range []struct {
		f     smoothFunction
		start []float64
		least float64
	}{
		{functions.Beale{}, []float64{1, 1}, 0},
		{functions.BiggsEXP2{}, []float64{1, 2}, 0},
		{functions.BiggsEXP3{}, []float64{1, 2, 1}, 0},
		{functions.BrownAndDennis{}, []float64{25, 5, -5, -1}, 85822.20162635634},
		{functions.ExtendedRosenbrock{}, []float64{-1.2, 1}, 0},
		{functions.Gaussian{}, []float64{0.4, 1, 0}, 1.12793e-8},
		{functions.HelicalValley{}, []float64{-1, 0, 0}, 0},
		{functions.VariablyDimensioned{}, []float64{0.75, 0.5, 0.25, 0}, 0},
		{functions.Wood{}, []float64{-3, -1, -3, -1}, 0},
	} {
		for _, m := range descent.Minimizers() {
			m.Tolerance = 1e-10 // tight enough to pass the saddle of Wood
			if c.least != 0 {
				m.Tolerance = 1e-7 // before the rounding of f hides its decrease
			}
			r, err := minimize(c.f, c.start, m, 50_000)
			if err != nil || r.Status != optimize.GradientThreshold || !(math.Abs(r.F-c.least) < 1e-5*(1+c.least)) {
				t.Errorf("%s on %T: %v, %v, f = %g after %d iterations", m, c.f, err, r.Status, r.F, r.MajorIterations)
			}
		}
	}
}

// A bowl is the sum of λ_i x_i²/2.
type bowl []float64

func (b bowl) Grad(grad, x []float64) { floats.MulTo(grad, b, x) }

func (b bowl) Func(x []float64) float64 {
	return floats.Dot(x, floats.MulTo(make([]float64, len(x)), b, x)) / 2
}

func stepsOf(t *testing.T, method string, f smoothFunction, start []float64, iterations int) (steps []float64) {
	m, err := descent.ParseMinimizer(method)
	if err != nil {
		t.Fatal(err)
	}
	m.Observe = func(move descent.Move) { steps = append(steps, move.Step) }
	if _, err := minimize(f, start, m, iterations); err != nil {
		t.Fatal(err)
	}
	return steps
}

func TestInterpolationIsExactOnAQuadratic(t *testing.T) {
	b := bowl{1, 2, 5, 9}
	for _, name := range []string{"sd", "sda", "sdc"} {
		m, err := descent.Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		rule, g := m.Rule(), slices.Clone(b)
		for k, got := range stepsOf(t, "g"+name, b, []float64{1, 1, 1, 1}, 10) {
			want := rule.Step(descent.Point{K: k, GG: floats.Dot(g, g), GHG: 2 * b.Func(g)})
			if !(math.Abs(got/want-1) < 1e-8) {
				t.Errorf("g%s: step %d is %g, want %g", name, k, got, want)
			}
			for i := range g {
				g[i] *= 1 - want*b[i]
			}
		}
	}
}

func TestSweepsFindTheEigenvalues(t *testing.T) {
	b := bowl{0.2, 0.5, 1.3}
	steps := stepsOf(t, "lmsd:m=3", b, []float64{1, 1, 1}, 100)
	if want := []float64{1 / b[2], 1 / b[1], 1 / b[0]}; len(steps) > 10 || !floats.EqualApprox(steps[len(steps)-3:], want, 1e-6) {
		t.Errorf("steps %v, want them to end with %v", steps, want)
	}
}

// A barrier is x - log x, which is NaN below zero.
type barrier struct{}

func (barrier) Func(x []float64) float64 { return x[0] - math.Log(x[0]) }
func (barrier) Grad(grad, x []float64)   { grad[0] = 1 - 1/x[0] }

// uphill has a gradient of the wrong sign.
type uphill struct{ bowl }

func (u uphill) Func(x []float64) float64 { return -u.bowl.Func(x) }

func TestMinimizersOnAwkwardFunctions(t *testing.T) {
	for _, m := range descent.Minimizers() {
		m.Tolerance = 1e-6
		if r, err := minimize(barrier{}, []float64{30}, m, 1000); err != nil || math.Abs(r.X[0]-1) > 1e-5 {
			t.Errorf("%s beside a barrier: %v, %v", m, r.X, err)
		}
		if _, err := minimize(barrier{}, []float64{-1}, m, 10); !errors.As(err, new(optimize.ErrFunc)) {
			t.Errorf("%s from NaN: %v", m, err)
		}
		if _, err := minimize(uphill{bowl{1}}, []float64{1}, m, 1000); !errors.Is(err, optimize.ErrNoProgress) {
			t.Errorf("%s with a wrong gradient: %v", m, err)
		}
		if r, err := minimize(bowl{1}, []float64{0}, m, 10); err != nil || r.F != 0 || r.MajorIterations != 1 {
			t.Errorf("%s from the minimum: %+v, %v", m, r, err)
		}
		wood := functions.Wood{}
		for limit := 1; limit < 20; limit++ {
			r, err := optimize.Minimize(optimize.Problem{Func: wood.Func, Grad: wood.Grad}, []float64{-3, -1, -3, -1}, &optimize.Settings{FuncEvaluations: limit}, m)
			if err != nil || r.Status != optimize.FunctionEvaluationLimit {
				t.Errorf("%s with %d evaluations: %v, %v", m, limit, r.Status, err)
			}
		}
	}
	if _, err := minimize(bowl{1}, []float64{1}, new(descent.Minimizer), 10); err == nil {
		t.Error("a Minimizer without a method ran")
	}
}
