package blur

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/fft"
	"github.com/plateau-recon/plateau/internal/par"
	"github.com/plateau-recon/plateau/internal/whittle"
	"github.com/plateau-recon/plateau/regularize"
)

// pilot returns the posterior of the scene under the fitted spectrum: the Wiener
// estimate and its variance.
func (a *Operator) pilot(b images.Plane, model whittle.Model) regularize.Pilot {
	const margin = 32
	g := newGrid(b.Rows, b.Cols)
	if a.boundary != Periodic {
		g = newGrid(fft.NextFast(b.Rows+margin), fft.NextFast(b.Cols+margin))
	}
	z, transfer := g.transform(bridge(b, g.rows, g.cols)), g.transform(g.wrap(a.psf))
	variances := make([]float64, g.rows)
	par.For(g.rows, func(ky int) {
		for kx := range g.width() {
			h, s := g.plan.At(transfer, ky, kx), model.Signal(math.Hypot(g.fy(ky), g.fx(kx)))
			if power := (real(h)*real(h)+imag(h)*imag(h))*s + model.Noise; power > 0 {
				g.plan.Set(z, ky, kx, g.plan.At(z, ky, kx)*complex(real(h)*s/power, -imag(h)*s/power))
				variances[ky] += s * model.Noise / power
			}
		}
	})
	mean := images.NewPlane(g.rows, g.cols)
	g.plan.Inverse(mean.Data, z)
	return regularize.Pilot{
		Mean:     a.Embed(mean.Crop(0, 0, b.Rows, b.Cols)),
		Variance: floats.Sum(variances) / float64(g.size()) * float64(len(b.Data)),
	}
}

// bridge pads b to a periodic image, with straight lines from each edge to the
// opposite one.
func bridge(b images.Plane, rows, cols int) images.Plane {
	z := images.NewPlane(rows, cols)
	for i := range b.Rows {
		row := z.Row(i)
		copy(row, b.Row(i))
		for j := b.Cols; j < cols; j++ {
			t := float64(j-b.Cols+1) / float64(cols-b.Cols+1)
			row[j] = (1-t)*row[b.Cols-1] + t*row[0]
		}
	}
	for i := b.Rows; i < rows; i++ {
		t := float64(i-b.Rows+1) / float64(rows-b.Rows+1)
		floats.AddScaled(z.Row(i), 1-t, z.Row(b.Rows-1))
		floats.AddScaled(z.Row(i), t, z.Row(0))
	}
	return z
}

// Embed returns a scene with p in its window and NaN around it, which is how a
// solve takes a truth that is known only there. It may share p's samples.
func (a *Operator) Embed(p images.Plane) []float64 {
	if a.boundary != Unknown {
		return p.Data
	}
	x := images.NewPlane(a.Scene())
	floats.AddConst(math.NaN(), x.Data)
	for i := range p.Rows {
		copy(x.Row(a.window.Min.Y + i)[a.window.Min.X:], p.Row(i))
	}
	return x.Data
}
