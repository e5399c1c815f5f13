package tomo_test

import (
	"math"
	"slices"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

// Line serves simulated data, which have no errors of discretisation.
func TestAnalysisOfAnExactModel(t *testing.T) {
	g := tomo.NewGeometry(tomo.EvenAngles(0, 180, 36, false), 75)
	g.Size, g.Spacing = 50, 50*math.Sqrt2/74
	a, err := tomo.NewProjector(g, tomo.Line, tomo.Double)
	if err != nil {
		t.Fatal(err)
	}
	truth, exact := problems.SheppLogan(50).Data, make([]float64, 36*75)
	a.Apply(exact, truth)
	for _, level := range []float64{0.01, 0.05} {
		b, _ := problems.AddNoise(exact, level, 3, 0)
		result, err := regularize.Solve(t.Context(), a, b, regularize.Settings{
			Truth: truth, Estimator: a.Analyze(images.Plane{Rows: 36, Cols: 75, Data: b}).Estimator(),
		})
		if err != nil {
			t.Fatal(err)
		}
		errors := result.History.Errors()
		if excess := errors[result.History.EstimatedErrors().Best()] / slices.Min(errors); excess > 1.05 {
			t.Errorf("level %g: the estimate's bottom has %.3f times the least error", level, excess)
		}
	}
}
