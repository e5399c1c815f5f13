package main

import (
	"context"
	"math"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

// gaussian is a symmetric, separable PSF of 31 x 31.
const gaussian = "gaussian:sigma=3"

func gaussianPSF() blur.PSF { return must(blur.ParseModel(gaussian)).PSF() }

// psfOf samples a function of the offsets from the middle of 31 x 31.
func psfOf(f func(y, x float64) float64) blur.PSF {
	p := images.NewPlane(31, 31)
	for at := range p.Data {
		p.Data[at] = f(float64(at/31-15), float64(at%31-15))
	}
	return must(blur.NewPSF(p))
}

// comet is neither symmetric nor separable, and lopsided is separable alone.
func comet() blur.PSF {
	return psfOf(func(y, x float64) float64 { return math.Exp(0.1*x - math.Hypot(x+0.5*y, y)/3) })
}

func lopsided() blur.PSF {
	return psfOf(func(y, x float64) float64 { return math.Exp(0.1*x + 0.05*y - (math.Abs(x)+math.Abs(y))/3) })
}

// observed returns a noisy product, with the given number of rows.
func observed(a regularize.Operator, x images.Plane, rows int) images.Plane {
	size, _ := a.Dims()
	b := images.NewPlane(rows, size/rows)
	a.Apply(b.Data, x.Data)
	b.Data, _ = problems.AddNoise(b.Data, 0.01, 1, 0)
	return b
}

// satellites returns n x n pixels of a field of them.
func satellites(n int) images.Plane {
	tile, scene := problems.Satellite(256), images.NewPlane(n, n)
	for at := range scene.Data {
		scene.Data[at] = tile.At(at/n%256, at%n%256)
	}
	return scene
}

func blurred(n int, psf blur.PSF) images.Plane {
	return observed(must(blur.New(psf, n, n, blur.Periodic)), satellites(n), n)
}

func projector(n, angles int, precision tomo.Precision) *tomo.Projector {
	return must(tomo.NewProjector(tomo.NewGeometry(tomo.EvenAngles(0, 180, angles, false), n), tomo.Linear, precision))
}

func solve(a regularize.Operator, b images.Plane, iterations int) []float64 {
	return must(regularize.Solve(context.Background(), a, b.Data, regularize.Settings{MaxIter: iterations})).X
}
