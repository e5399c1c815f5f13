package problems

import (
	"math"
	"math/rand/v2"
)

// laplace2 returns NQP4 on side³ points inside the unit cube:
//
//	xᵀAx/2 - bᵀx + (h²/4) Σ x_i⁴
//
// where A is the seven-point Laplacian with 6 on its diagonal, and h = 1/(side+1).
// The solution is a bump about the centre, the narrower the larger d is. The paper
// takes d = 20 at (0.5, 0.5, 0.5), and d = 50 at (0.4, 0.7, 0.5).
func laplace2(side int, d float64, centre [3]float64, seed uint64) Smooth {
	l := newLaplacian(side, 3)
	hh := 1 / l.scale()
	solution := l.separable(func(a, b float64) float64 { return a * b }, func(axis int, t float64) float64 {
		return t * (t - 1) * math.Exp(-d*d*(t-centre[axis])*(t-centre[axis])/2)
	})
	b := make([]float64, len(solution))
	grad := func(dst, x []float64) {
		l.Apply(dst, x) // which is A/h²
		for i, v := range x {
			dst[i] = hh*(dst[i]+v*v*v) - b[i]
		}
	}
	atSolution := make([]float64, len(b))
	grad(atSolution, solution)
	b = atSolution
	random := rand.New(rand.NewPCG(seed, 0))
	return Smooth{
		Func: func(x []float64) (sum float64) {
			product := make([]float64, len(x))
			l.Apply(product, x)
			for i, v := range x {
				sum += v * (hh*(product[i]/2+v*v*v/4) - b[i])
			}
			return sum
		},
		Grad:     grad,
		X0:       tabulate(len(b), func(int) float64 { return random.Float64() }),
		Solution: solution,
	}
}
