package tomo

import (
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/vec"
)

// inconsistency measures the noise by how far the sinogram breaks the conditions
// of Helgason and Ludwig: a moment of degree m of the projections is, over the
// angle, a sum of the harmonics m, m-2, and so on. That holds for any angles and
// any object that stays in view. Chebyshev's polynomials weigh all rays alike.
func (g Geometry) inconsistency(s images.Plane) reading {
	const maxDegree = 32
	reach := max(g.Center, float64(s.Cols-1)-g.Center) + 0.5
	position, previous, weights := make([]float64, s.Cols), make([]float64, s.Cols), make([]float64, s.Cols)
	for j := range position {
		position[j] = (float64(j) - g.Center) / reach
		previous[j], weights[j] = position[j], 1 // T_-1 and T_0
	}
	var r reading
	var harmonics [2]span // even and odd
	moment := make([]float64, s.Rows)
	for m := range min(maxDegree, s.Cols/4, s.Rows-1) {
		allowed := &harmonics[m%2]
		cos, sin := make([]float64, s.Rows), make([]float64, s.Rows)
		for i, angle := range g.Angles {
			sin[i], cos[i] = math.Sincos(float64(m) * angle)
			moment[i] = vec.Dot(weights, s.Row(i))
		}
		allowed.add(cos)
		allowed.add(sin)
		if freedom := float64(s.Rows - len(*allowed)); freedom > 0 {
			r = r.pool(reading{allowed.remove(moment) / vec.SumSquares(weights) / freedom, freedom})
		}
		for j, x := range position {
			previous[j], weights[j] = weights[j], 2*x*weights[j]-previous[j]
		}
	}
	return r
}

// A span is an orthonormal basis.
type span [][]float64

// remove takes from v its part in the span, and returns the squared norm of the rest.
func (s span) remove(v []float64) float64 {
	for range 2 { // the second pass mends the rounding of the first
		for _, q := range s {
			vec.AddScaled(v, v, -vec.Dot(q, v), q)
		}
	}
	return vec.SumSquares(v)
}

// add widens the span by v, whose entries are at most 1, and takes v for its own.
func (s *span) add(v []float64) {
	const rounding = 1e-26
	if rest := s.remove(v); rest > rounding*float64(len(v)) {
		vec.AddScaled(v, make([]float64, len(v)), 1/math.Sqrt(rest), v)
		*s = append(*s, v)
	}
}
