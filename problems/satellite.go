package problems

import (
	"math"

	"github.com/plateau-recon/plateau/images"
)

// Satellite returns an n x n drawing of a satellite on a black sky, with values
// from 0 to 1. It is this project's own, and not the picture of the papers.
func Satellite(n int) images.Plane {
	const samples = 3 // along each side of a pixel
	p := images.NewPlane(n, n)
	sin, cos := math.Sincos(32 * math.Pi / 180)
	coordinate := func(i int) float64 { return (2*float64(i)+1)/float64(n*samples) - 1 }
	for i := range n * samples {
		for j := range n * samples {
			x, y := coordinate(j), -coordinate(i)
			p.Data[i/samples*n+j/samples] += spacecraft(x*cos+y*sin, y*cos-x*sin) / (samples * samples)
		}
	}
	return p
}

// spacecraft returns the brightness at u along the wings and v along the body.
func spacecraft(u, v float64) float64 {
	across, dish := math.Abs(u), math.Hypot(u/0.2, (v-0.45)/0.09)
	switch {
	case math.Hypot(u, v-0.62) < 0.02: // the feed
		return 1
	case across < 0.007 && v > 0.45 && v < 0.62:
		return 0.9
	case dish < 1:
		return 0.55 + 0.4*dish*dish
	case across < 0.13 && math.Abs(v) < 0.3:
		return hull(u, v)
	case across < 0.03 && v > 0 && v < 0.4: // the dish's mast
		return 0.6
	case v < -0.3 && v > -0.44 && across < 0.04-0.4*(v+0.3): // the nozzle
		return 0.45
	case across > 0.24 && across < 0.84 && math.Abs(v) < 0.165:
		return wing(across-0.24, v+0.165)
	case across <= 0.24 && math.Abs(v) < 0.014: // the wings' booms
		return 0.8
	case v < -0.3 && v > -0.66 && math.Abs(across-0.11+0.5*(v+0.3)) < 0.006: // two whips
		return 0.9
	}
	return 0
}

func hull(u, v float64) float64 {
	switch {
	case math.Hypot(u+0.03, v-0.14) < 0.05: // a port
		return 0.15
	case math.Abs(v+0.02) < 0.012 || math.Abs(v+0.2) < 0.012: // seams
		return 0.3
	}
	return 0.95 - 12*(u+0.04)*(u+0.04)
}

// wing is a grid of solar cells, measured from its corner.
func wing(u, v float64) float64 {
	const gap = 0.018
	if math.Mod(u+gap/2, 0.1) < gap || math.Mod(v+gap/2, 0.11) < gap {
		return 0.12
	}
	return 0.62 - 0.25*u
}
