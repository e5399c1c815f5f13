package regularize_test

import (
	"testing"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/fixture"
	"github.com/plateau-recon/plateau/internal/simd/simdtest"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

// iterate reports the time of one SDC iteration, within whole solves.
func iterate(b *testing.B, newOperator func() regularize.Operator) {
	const iterations = 50
	simdtest.Each(b, func(b *testing.B) {
		a := newOperator()
		rows, _ := a.Dims()
		data := fixture.Normal(rows, 1)
		for b.Loop() {
			solve(b, a, data, regularize.Settings{MaxIter: iterations})
		}
		b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*iterations), "ms/iteration")
	})
}

func BenchmarkDeblur(b *testing.B) {
	weights := images.Plane{Rows: 31, Cols: 31, Data: fixture.Normal(31*31, 2)}
	for i, w := range weights.Data {
		weights.Data[i] = w * w
	}
	for _, boundary := range []blur.Boundary{blur.Periodic, blur.Zero} {
		b.Run(boundary.String(), func(b *testing.B) {
			iterate(b, func() regularize.Operator { return must(blur.New(must(blur.NewPSF(weights)), 1024, 1024, boundary)) })
		})
	}
}

func BenchmarkReconstruct(b *testing.B) {
	g := tomo.NewGeometry(tomo.EvenAngles(0, 180, 360, false), 512)
	iterate(b, func() regularize.Operator { return must(tomo.NewProjector(g, tomo.Linear, tomo.Single)) })
}
