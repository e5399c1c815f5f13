package problems

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/plateau-recon/plateau/descent"
)

func mustQuadratic(t *testing.T, text string) Quadratic {
	t.Helper()
	q, err := ParseQuadratic(text)
	if err != nil {
		t.Fatal(err)
	}
	return q
}

func TestQuadraticsKnowTheirEigenvectors(t *testing.T) {
	for _, info := range Quadratics() {
		for _, n := range []string{":n=2", ":n=5"} {
			if !strings.Contains(info.Usage, ":n=") {
				n = ""
			}
			q := mustQuadratic(t, info.Name+n)
			x, ax := tabulate(len(q.B), func(i int) float64 { return math.Sin(float64(i*i + 1)) }), make([]float64, len(q.B))
			q.A.Apply(ax, x)
			want := q.Components(x)
			stretch := floats.Norm(want, 2) / floats.Norm(x, 2)
			floats.Mul(want, q.Eigenvalues)
			if !floats.EqualApprox(q.Components(ax), want, 1e-10) || math.Abs(stretch-1) > 1e-12 {
				t.Errorf("%s: the components do not diagonalise the matrix", q.Name)
			}
		}
	}
}

// The Marchenko-Pastur law with c = 1/2 has the mean 1 and the deviation 1/2.
func TestQP1HasTheMomentsOfItsLaw(t *testing.T) {
	mean, deviation := stat.MeanStdDev(mustQuadratic(t, "qp1:n=100000").Eigenvalues, nil)
	if math.Abs(mean-(1+999*0.375)) > 3 || math.Abs(deviation-999*0.25) > 3 {
		t.Errorf("mean %g, deviation %g", mean, deviation)
	}
}

// Table 4 of the 2007 paper gives ABBmin2 these counts at 1e-6.
func TestLaplace1TakesThePrintedIterations(t *testing.T) {
	if testing.Short() {
		t.Skip("has 216,000 unknowns")
	}
	for name, printed := range map[string]float64{"laplace1a": 191, "laplace1b": 205} {
		q := mustQuadratic(t, name)
		s := q.Settings()
		s.Solver, _ = descent.ParseSolver("abbmin2")
		if got, err := descent.SolveQuadratic(t.Context(), q.A, q.B, s); err != nil || math.Abs(float64(got.K)/printed-1) > 0.25 {
			t.Errorf("%s: %d iterations, and printed as %g; error %v", name, got.K, printed, err)
		}
	}
}
