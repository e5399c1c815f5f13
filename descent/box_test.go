package descent

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

type denseBox struct {
	*mat.Dense
	b, lower, upper []float64
}

func (p denseBox) Apply(dst, x []float64) {
	mat.NewVecDense(len(dst), dst).MulVec(p.Dense, mat.NewVecDense(len(x), x))
}

// randomBox has two-sided, one-sided, absent and equal bounds.
func randomBox(n int, seed uint64, scale float64) denseBox {
	rng, root := rand.New(rand.NewPCG(seed, 1)), mat.NewDense(n+2, n, nil)
	root.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, root)
	p := denseBox{Dense: &mat.Dense{}}
	p.Mul(root.T(), root)
	p.Scale(scale, p.Dense)
	for range n {
		lo, inf := rng.Float64()-0.7, math.Inf(1)
		bounds := [][2]float64{{lo, lo + 1}, {lo, lo + 0.2}, {lo, inf}, {-inf, lo}, {-inf, inf}, {lo, lo}}[rng.IntN(6)]
		p.b, p.lower, p.upper = append(p.b, 4*scale*rng.NormFloat64()), append(p.lower, bounds[0]), append(p.upper, bounds[1])
	}
	return p
}

// exhaust solves on every face of the box, and returns the best feasible point.
func (p denseBox) exhaust() (best []float64) {
	n, least := len(p.b), math.Inf(1)
	for face := range int(math.Pow(3, float64(n))) {
		system, side := mat.DenseCopyOf(p.Dense), mat.NewVecDense(n, nil)
		for i := range n {
			if side.SetVec(i, [...]float64{p.b[i], p.lower[i], p.upper[i]}[face%3]); face%3 > 0 {
				clear(system.RawRowView(i))
				system.Set(i, i, 1)
			}
			face /= 3
		}
		var x mat.VecDense
		feasible := x.SolveVec(system, side) == nil
		for i, v := range x.RawVector().Data {
			feasible = feasible && v >= p.lower[i]-1e-10 && v <= p.upper[i]+1e-10
		}
		if f := mat.Inner(&x, p.Dense, &x)/2 - floats.Dot(p.b, x.RawVector().Data); feasible && f < least {
			best, least = x.RawVector().Data, f
		}
	}
	return best
}

// solveEveryWay runs every rule in cycles, and every secant rule step by step too.
func (p denseBox) solveEveryWay(t *testing.T, check func(x []float64) (miss float64)) {
	for _, m := range Methods() {
		cycles := []int{0, 3}
		if _, ok := m.Rule().(SecantRule); ok {
			cycles = append(cycles, 1)
		}
		for _, cycle := range cycles {
			r, err := SolveBox(t.Context(), p, p.b, BoxSettings{Lower: p.lower, Upper: p.upper, Rule: m.Rule, Cycle: cycle, Tol: 1e-10})
			if err != nil || !r.Converged {
				t.Fatalf("%s, cycle %d: gradient %g after %d steps, error %v", m, cycle, r.GradientNorm, r.K, err)
			}
			if miss := check(r.X); !(miss <= 1e-7) {
				t.Errorf("%s, cycle %d: off by %g", m, cycle, miss)
			}
		}
	}
}

func TestBoxAgreesWithExhaustiveSolve(t *testing.T) {
	for seed := range uint64(30) {
		p := randomBox(1+int(seed%6), seed, 1)
		want := p.exhaust()
		p.solveEveryWay(t, func(x []float64) float64 { return floats.Distance(x, want, math.Inf(1)) })
	}
}

func TestBoxMeetsOptimalityConditionsInAnyUnits(t *testing.T) {
	for seed, scale := range []float64{1e-9, 1, 1e9} {
		p := randomBox(40, uint64(seed), scale)
		p.solveEveryWay(t, func(x []float64) (miss float64) {
			ax := make([]float64, len(x))
			p.Apply(ax, x)
			for i, v := range x {
				if v < p.lower[i] || v > p.upper[i] {
					return math.Inf(1)
				}
				miss = max(miss, math.Abs(v-min(max(v-(ax[i]-p.b[i])/scale, p.lower[i]), p.upper[i])))
			}
			return miss
		})
	}
}

func TestBoxRefusesBadInput(t *testing.T) {
	p := randomBox(2, 1, 1)
	for want, s := range map[string]BoxSettings{
		"1 lower":          {Lower: []float64{0}},
		"1 to 0 of entry":  {Lower: []float64{0, 1}, Upper: []float64{0, 0}},
		"NaN":              {Upper: []float64{0, math.NaN()}},
		"not finite":       {X0: []float64{0, math.NaN()}},
		"at least 1":       {Cycle: -1},
		"Barzilai-Borwein": {Cycle: 1},
	} {
		if _, err := SolveBox(t.Context(), p, p.b, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := SolveBox(t.Context(), randomBox(2, 1, -1), p.b, BoxSettings{}); !errors.Is(err, ErrNotPositiveDefinite) {
		t.Errorf("a negative matrix gave %v", err)
	}
}

func TestBoxEndsEarly(t *testing.T) {
	p := randomBox(40, 1, 1)
	if r, err := SolveBox(t.Context(), p, p.b, BoxSettings{MaxIter: 13}); err != nil || r.Converged || r.K != 13 {
		t.Errorf("a limit of 13 gave %d steps and %v", r.K, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := SolveBox(ctx, p, p.b, BoxSettings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave %v", err)
	}
}
