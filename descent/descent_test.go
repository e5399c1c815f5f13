package descent

import (
	"math"
	"slices"
	"testing"
)

// steps runs a rule on a diagonal quadratic, and returns its steplengths and
// the last gradient.
func steps(rule Rule, lambda, start []float64, n int) (alphas, g []float64) {
	g = slices.Clone(start)
	for k := range n {
		alphas = append(alphas, takeStep(rule, k, lambda, g))
	}
	return alphas, g
}

// takeStep moves g, and returns the steplength.
func takeStep(rule Rule, k int, lambda, g []float64) float64 {
	p := Point{K: k}
	for i, l := range lambda {
		p.GG += g[i] * g[i]
		p.GHG += g[i] * (l * g[i])
		p.HGHG += l * g[i] * l * g[i]
	}
	if !Needs(rule).HGHG {
		p.HGHG = 0
	}
	alpha := rule.Step(p)
	for i, l := range lambda {
		g[i] -= float64(alpha * (l * g[i]))
	}
	return alpha
}

func mustRule(t *testing.T, text string) Rule {
	t.Helper()
	m, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return m.Rule()
}

// In two dimensions, the limits of Propositions 2.1 and 2.2 of [2016] hold after
// a single Cauchy step.
func TestSpecialStepsInTwoDimensions(t *testing.T) {
	for text, want := range map[string]float64{"sda:h=1": 1.0 / 11, "sdc:h=1": 0.1, "dy:h=1": 0.1} {
		alphas, _ := steps(mustRule(t, text), []float64{10, 1}, []float64{1, 3}, 2)
		if math.Abs(alphas[1]-want) > 1e-14 {
			t.Errorf("%s: step %v, want %v", text, alphas[1], want)
		}
	}
}

func TestEveryMethodParsesItsOwnName(t *testing.T) {
	for _, m := range Methods() {
		again, err := Parse(m.String())
		if err != nil || again.String() != m.String() || m.Summary() == "" {
			t.Errorf("%s: parsed as %v, error %v, summary %q", m, again, err, m.Summary())
		}
	}
}
