package problems

import (
	"math"

	"github.com/plateau-recon/plateau/images"
)

// An ellipse adds its value inside. It has the half-axes a and b, turned by an
// angle in degrees, around (x, y).
type ellipse struct{ value, a, b, x, y, angle float64 }

// head is Toft's version of the Shepp-Logan phantom, with more contrast.
var head = []ellipse{
	{1, .69, .92, 0, 0, 0},
	{-.8, .6624, .874, 0, -.0184, 0},
	{-.2, .11, .31, .22, 0, -18},
	{-.2, .16, .41, -.22, 0, 18},
	{.1, .21, .25, 0, .35, 0},
	{.1, .046, .046, 0, .1, 0},
	{.1, .046, .046, 0, -.1, 0},
	{.1, .046, .023, -.08, -.605, 0},
	{.1, .023, .023, 0, -.606, 0},
	{.1, .023, .046, .06, -.605, 0},
}

// SheppLogan returns the modified Shepp-Logan phantom, sampled at n x n points
// from -1 to 1.
func SheppLogan(n int) images.Plane {
	p := images.NewPlane(n, n)
	middle := float64(n-1) / 2
	coordinate := func(i int) float64 { return (float64(i) - middle) / max(middle, 0.5) }
	for _, e := range head {
		sin, cos := math.Sincos(e.angle * math.Pi / 180)
		for i := range n {
			for j := range n {
				x, y := coordinate(j)-e.x, -coordinate(i)-e.y
				if u, v := (x*cos+y*sin)/e.a, (y*cos-x*sin)/e.b; u*u+v*v <= 1 {
					p.Data[i*n+j] = max(p.Data[i*n+j]+e.value, 0)
				}
			}
		}
	}
	return p
}
