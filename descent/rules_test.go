package descent

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// countSteps returns the iterations that bring |g| down to tol, or 50,000.
func countSteps(rule Rule, lambda, start []float64, tol float64) int {
	g, k := slices.Clone(start), 0
	for ; k < 50_000 && !(floats.Norm(g, 2) <= tol); k++ {
		takeStep(rule, k, lambda, g)
	}
	return k
}

// tenVariables is the problem (11) of [2007].
func tenVariables() (lambda, g []float64) {
	for i := 1.0; i <= 10; i++ {
		lambda, g = append(lambda, 111*i-110), append(g, math.Sqrt(1+i))
	}
	return lambda, g
}

func TestStableCountsOf2007(t *testing.T) {
	lambda, g := tenVariables()
	for text, want := range map[string]int{"abb": 132, "dy": 199, "abbmin1": 61, "abbmin2": 44} {
		if got := countSteps(mustRule(t, text), lambda, g, 1e-8); got != want {
			t.Errorf("%s: %d iterations, want %d", text, got, want)
		}
	}
}

// The model Poisson problem on an n x n mesh is diagonal in the sine basis.
func TestStableCountsOf2011(t *testing.T) {
	for n, want := range map[int]int{7: 341, 15: 1414} {
		var lambda, g []float64
		h := math.Pi / float64(2*n+2)
		for i := 1.0; i <= float64(n); i += 2 {
			for j := 1.0; j <= float64(n); j += 2 {
				lambda = append(lambda, 2-math.Cos(2*i*h)-math.Cos(2*j*h))
				g = append(g, 1/(math.Tan(i*h)*math.Tan(j*h)))
			}
		}
		if got := countSteps(sd{}, lambda, g, 1e-12*floats.Norm(g, 2)); got != want {
			t.Errorf("%d unknowns: %d iterations, want %d", n*n, got, want)
		}
	}
}

func TestFiniteTerminationInTwoDimensions(t *testing.T) {
	for text, want := range map[string]int{"y1": 3, "y2": 4, "dy": 5, "lmsd": 4, "abbmin2:tau=1": 4} {
		if got := countSteps(mustRule(t, text), []float64{10, 1}, []float64{1, 3}, 1e-11); got > want {
			t.Errorf("%s: %d iterations, want at most %d", text, got, want)
		}
	}
}

// As many gradients as eigenvalues have those for Ritz values.
func TestLMSDFindsTheEigenvalues(t *testing.T) {
	alphas, _ := steps(mustRule(t, "lmsd:m=4"), []float64{9, 5, 2, 1}, []float64{1, 1, 1, 1}, 8)
	if want := []float64{1.0 / 9, 0.2, 0.5, 1}; !floats.EqualApprox(alphas[4:], want, 1e-9) {
		t.Errorf("fourth sweep %v, want %v", alphas[4:], want)
	}
}

func TestRulesThatCoincide(t *testing.T) {
	lambda, g := tenVariables()
	for a, b := range map[string]string{
		"lmsd:m=1": "bb1", "lsd": "bb1", "abb:tau=1": "bb2", "hlsd:s=1": "sd", "asd:tau=1e-9": "mg",
		"rsd:low=0.9:high=0.9": "sdomega", "landweber:step=0.001": "opt1:lmin=500:lmax=1500",
	} {
		got, _ := steps(mustRule(t, a), lambda, g, 12)
		if want, _ := steps(mustRule(t, b), lambda, g, 12); !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%s takes %v, and %s %v", a, got, b, want)
		}
	}
}

func TestAChebyshevCycleKeepsItsPromise(t *testing.T) {
	lambda := floats.Span(make([]float64, 500), 1, 1e4)
	m, _ := Parse("chebyshev:eps=1e-8")
	// The least power of two above sqrt(κ) log(2/eps) / 2 is 1024.
	_, g := steps(m.WithSpectrum(1, 1e4).Rule(), lambda, slices.Repeat([]float64{1}, 500), 1024)
	if left := floats.Norm(g, math.Inf(1)); !(left <= 1e-8) {
		t.Errorf("%g is left", left)
	}
}

func TestEveryRuleConvergesInAnyUnit(t *testing.T) {
	lambda, g := tenVariables()
	for _, m := range Methods() {
		k := countSteps(m.Rule(), lambda, g, 1e-8)
		scaled := countSteps(m.Rule(), floats.ScaleTo(make([]float64, 10), 0x1p-40, lambda), g, 1e-8)
		if k == 50_000 || scaled != k {
			t.Errorf("%s: %d iterations, and %d in another unit", m, k, scaled)
		}
	}
}

func TestEveryStepIsPositiveAndFinite(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, m := range Methods() {
		for _, decades := range []float64{0, 1, 30} {
			rule, draw := m.Rule(), func() float64 { return math.Pow(10, decades*(2*random.Float64()-1)) }
			for k := range 2000 {
				p := Point{K: k, GG: draw(), GHG: draw(), HGHG: draw()}
				if alpha := rule.Step(p); !(alpha > 0) || math.IsInf(alpha, 0) {
					t.Fatalf("%s: step %g at %+v", m, alpha, p)
				}
			}
		}
	}
}

// greedy asks for every extra.
type greedy struct {
	Rule
	readsHGHG
}

func TestEveryRuleDeclaresWhatItReads(t *testing.T) {
	lambda, g := tenVariables()
	for _, m := range Methods() {
		got, _ := steps(m.Rule(), lambda, g, 40)
		if want, _ := steps(greedy{Rule: m.Rule()}, lambda, g, 40); !slices.Equal(got, want) {
			t.Errorf("%s reads more than it needs", m)
		}
	}
}

func TestTheSeedDecidesTheSteps(t *testing.T) {
	lambda, g := tenVariables()
	for _, name := range []string{"rsd", "rsda", "rlsd", "rsdom"} {
		run := func(seed int) []float64 {
			alphas, _ := steps(mustRule(t, fmt.Sprint(name, ":seed=", seed)), lambda, g, 30)
			return alphas
		}
		if first := run(7); !slices.Equal(first, run(7)) || slices.Equal(first, run(8)) {
			t.Errorf("%s does not follow its seed", name)
		}
	}
}

func TestSwappedRangesAreRefused(t *testing.T) {
	for _, text := range []string{"rsda:high=0.5", "arcsine:lmin=2:lmax=1"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}
