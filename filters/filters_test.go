package filters_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/filters"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

type testCase struct {
	problems.Problem
	source filters.Source
}

// cases have no repeated singular values but zero, so that any two SVDs agree on
// their vectors; the periodic one, whose values come in pairs, is the exception.
func cases() map[string]testCase {
	truth := images.Plane{Rows: 9, Cols: 13, Data: problems.Satellite(13).Data[26:143]}
	blurred := func(b blur.Boundary, kernel ...float64) problems.Problem {
		return must(problems.Blurred(truth, must(blur.NewPSF(images.Plane{Rows: 3, Cols: 3, Data: kernel})), b))
	}
	scanned := func(angles ...float64) problems.Problem {
		g := tomo.NewGeometry(angles, 8)
		return must(problems.Scanned(problems.SheppLogan(8), g, must(tomo.ParseModel("line"))))
	}
	return map[string]testCase{
		"heat":      {must(problems.Parse("heat")), filters.Dense},
		"wide scan": {scanned(0.1, 0.5, 1.3, 2, 2.9), filters.Dense},
		"tall scan": {scanned(0.1, 0.3, 0.5, 0.9, 1.3, 1.45, 1.7, 2, 2.2, 2.6, 2.9), filters.Dense},
		"skew":      {blurred(blur.Zero, 3, 1, 0, 1, 4, 2, 0, 1, 2), filters.Dense},
		"separable": {blurred(blur.Zero, 1, 3, 2, 2, 6, 4, 1, 3, 2), filters.Kronecker},
		"cropped":   {blurred(blur.Unknown, 1, 3, 2, 2, 6, 4, 1, 3, 2), filters.Kronecker},
		"reflexive": {blurred(blur.Reflexive, 1, 2, 1, 3, 5, 3, 1, 2, 1), filters.Transform},
		"periodic":  {blurred(blur.Periodic, 3, 1, 0, 1, 4, 2, 0, 1, 2), filters.Transform},
	}
}

// rebuilder returns x = Σ φ (uᵀb / σ) v as a function of φ, by an SVD that owes
// nothing to package filters.
func rebuilder(t *testing.T, a regularize.Operator, b []float64) (sigma []float64, rebuild func(phi []float64) []float64) {
	var svd mat.SVD
	if !svd.Factorize(regularize.Dense(a), mat.SVDThin) {
		t.Fatal("no SVD")
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	sigma = svd.Values(nil)
	return sigma, func(phi []float64) []float64 {
		var c, x mat.VecDense
		c.MulVec(u.T(), mat.NewVecDense(len(b), b))
		for i, s := range sigma {
			c.SetVec(i, c.AtVec(i)*phi[i]/max(s, 1e-300))
		}
		x.MulVec(&v, &c)
		return x.RawVector().Data
	}
}

func TestFactorsRebuildTheIterate(t *testing.T) {
	for name, p := range cases() {
		at := []int{1, 3, 5, 10, 20, 40, 100}
		if name == "periodic" {
			at = at[:4] // factors that are measured depend on the basis of a pair
		}
		t.Run(name, func(t *testing.T) { testRebuild(t, p, at) })
	}
}

func testRebuild(t *testing.T, p testCase, at []int) {
	b, _ := problems.AddNoise(p.Exact.Data, 0.01, 1, 0)
	s := must(filters.NewSpectrum(p.Operator, filters.Options{Width: p.Truth.Cols, DataWidth: p.Exact.Cols}))
	sigma, rebuild := rebuilder(t, p.Operator, b)
	if s.Source != p.source || !floats.EqualApprox(s.Sigma, sigma, 1e-13) {
		t.Fatalf("%v: %v, want %v: %v", s.Source, s.Sigma, p.source, sigma)
	}
	c := must(filters.Compare(t.Context(), p.Operator, b, s, regularize.Methods(), at))
	var worst, worstPolynomial float64
	for _, run := range c.Runs {
		for i, it := range run.Iterates {
			x := must(regularize.Solve(t.Context(), p.Operator, b, regularize.Settings{Method: run.Method, MaxIter: at[i]})).X
			gap := func(phi []float64) float64 { return floats.Distance(rebuild(phi), x, 2) / floats.Norm(x, 2) }
			got, polynomial := gap(it.Phi), gap(filters.Polynomial(run.Steps[:it.K], sigma))
			if !(got <= 1e-8 && it.Error <= 1e-8) || it.K <= 3 && !(polynomial <= 1e-8) {
				t.Errorf("%s at %d: off by %.2g (%.2g reported), and the polynomial by %.2g", run.Method, it.K, got, it.Error, polynomial)
			}
			// What has not begun to converge is never in doubt, unless the rounding
			// errors of a spike have reached it. Only those of LMSD are so high.
			spiked := strings.HasPrefix(run.Method.String(), "lmsd") && it.K > 40
			if n := len(it.Measured); n > 0 && !spiked && sigma[it.Measured[n-1]] < it.Cutoff/10 {
				t.Errorf("%s at %d: factor %d is measured", run.Method, it.K, it.Measured[n-1])
			}
			worst, worstPolynomial = max(worst, got), max(worstPolynomial, polynomial)
		}
	}
	t.Logf("largest error %.1e; of the polynomial alone %.1e", worst, worstPolynomial)
}

func TestPolynomialKeepsTinyFactors(t *testing.T) {
	steps := slices.Repeat([]regularize.Step{{Length: 0.7}}, 50)
	sigma := []float64{1, 0.1, 1e-5, 1e-10, 1e-100}
	for i, got := range filters.Polynomial(steps, sigma) {
		if want := -math.Expm1(50 * math.Log1p(-0.7*sigma[i]*sigma[i])); math.Abs(got/want-1) > 1e-14 {
			t.Errorf("at %g: %g, want %g", sigma[i], got, want)
		}
	}
}

func TestCutoffMatchesTheClassicalFilters(t *testing.T) {
	for _, length := range []float64{1e-24, 1, 1e24} {
		got := filters.Cutoff(slices.Repeat([]regularize.Step{{Length: length}}, 30))
		if want := math.Sqrt((1 - math.Pow(0.5, 1.0/30)) / length); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("cutoff %g, want %g", got, want)
		}
		sigma := []float64{2 * got, got, got / 2, 0}
		tikhonov, truncated := filters.Tikhonov(got, sigma), filters.Truncated(got, sigma)
		if !floats.EqualApprox(tikhonov, []float64{0.8, 0.5, 0.2, 0}, 1e-15) || !slices.Equal(truncated, []float64{1, 1, 0, 0}) {
			t.Errorf("Tikhonov %v, truncated %v", tikhonov, truncated)
		}
	}
	if got := filters.Cutoff(nil); !math.IsInf(got, 1) {
		t.Errorf("cutoff of no steps: %g", got)
	}
}

func TestLargeOperatorsAreSampled(t *testing.T) {
	a := cases()["tall scan"].Operator
	exact, s := must(filters.NewSpectrum(a, filters.Options{})), must(filters.NewSpectrum(a, filters.Options{DenseLimit: 8}))
	if s.Source != filters.Sampled || math.Abs(s.Sigma[0]/exact.Sigma[0]-1) > 1e-3 {
		t.Errorf("%v from %g, want samples from %g", s.Source, s.Sigma[0], exact.Sigma[0])
	}
}

func TestZeroDataGiveZeroFactors(t *testing.T) {
	a := cases()["heat"].Operator
	rows, _ := a.Dims()
	c := must(filters.Compare(t.Context(), a, make([]float64, rows), must(filters.NewSpectrum(a, filters.Options{})), regularize.Methods(), []int{5}))
	for _, run := range c.Runs {
		if it := run.Iterates[0]; it.K != 0 || it.Error != 0 || floats.Norm(it.Phi, 2) != 0 {
			t.Errorf("%s: %+v", run.Method, it)
		}
	}
}
