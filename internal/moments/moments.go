// Package moments tests whether a sinogram can be the scan of any object.
//
// The nth moment of a projection is a trigonometric polynomial of degree n in its
// angle, wherever the axis lies (Helgason and Ludwig). That needs the whole object
// in view, so a misfit says little alone: compare those of two geometries.
package moments

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/plateau-recon/plateau/images"
)

// Misfit returns how far the first three moments of a finite sinogram lie from such
// polynomials, relative to its mass. The angles are in radians.
func Misfit(angles []float64, sinogram images.Plane) float64 {
	const orders, negligible = 4, 1e-12
	rows := sinogram.Rows
	moments, waves := mat.NewDense(rows, orders, nil), mat.NewDense(rows, 2*orders-1, nil)
	for i, angle := range angles {
		m := moments.RawRowView(i)
		for j, term := range sinogram.Row(i) {
			for n := range m {
				m[n] += term
				term *= float64(2*j+1)/float64(sinogram.Cols) - 1
			}
		}
		for k := range 2*orders - 1 { // 1, sin θ, cos θ, sin 2θ, ...
			waves.Set(i, k, math.Cos(float64((k+1)/2)*angle-float64(k%2)*math.Pi/2))
		}
	}
	var misfit float64
	for n := 1; n < orders; n++ { // the mass would fit any angles alike
		var svd mat.SVD
		var weights, miss mat.VecDense
		basis := waves.Slice(0, rows, 0, 2*n+1)
		if !svd.Factorize(basis, mat.SVDThin) {
			return math.NaN()
		}
		svd.SolveVecTo(&weights, moments.ColView(n), svd.Rank(negligible))
		miss.MulVec(basis, &weights)
		miss.SubVec(&miss, moments.ColView(n))
		misfit = math.Hypot(misfit, miss.Norm(2))
	}
	return misfit / mat.Norm(moments.ColView(0), 2)
}

// Drift returns how far the mass of the projections varies, in the units of Misfit.
func Drift(sinogram images.Plane) float64 {
	masses := make([]float64, sinogram.Rows)
	for i := range masses {
		masses[i] = floats.Sum(sinogram.Row(i))
	}
	mean, deviation := stat.PopMeanStdDev(masses, nil)
	return deviation / math.Hypot(mean, deviation)
}
