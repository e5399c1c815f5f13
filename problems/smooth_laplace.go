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
	n, h := side*side*side, 1/float64(side+1)
	solution := tabulate(n, func(i int) float64 {
		bump := 1.0
		for _, c := range centre {
			t := float64(i%side+1) * h
			bump *= t * (t - 1) * math.Exp(-d*d*(t-c)*(t-c)/2)
			i /= side
		}
		return bump
	})
	// eachRow visits the entries of Ax in order.
	eachRow := func(x []float64, visit func(i int, ax float64)) {
		strides, i := [3]int{side * side, side, 1}, 0
		for plane := range side {
			for row := range side {
				for column := range side {
					ax := 6 * x[i]
					for axis, at := range [3]int{plane, row, column} {
						if at > 0 {
							ax -= x[i-strides[axis]]
						}
						if at < side-1 {
							ax -= x[i+strides[axis]]
						}
					}
					visit(i, ax)
					i++
				}
			}
		}
	}
	cubic := func(v float64) float64 { return h * h * v * v * v }
	b := make([]float64, n)
	eachRow(solution, func(i int, ax float64) { b[i] = ax + cubic(solution[i]) })
	random := rand.New(rand.NewPCG(seed, 0))
	return Smooth{
		Func: func(x []float64) (sum float64) {
			eachRow(x, func(i int, ax float64) { sum += x[i] * (ax/2 - b[i] + cubic(x[i])/4) })
			return sum
		},
		Grad: func(grad, x []float64) {
			eachRow(x, func(i int, ax float64) { grad[i] = ax + cubic(x[i]) - b[i] })
		},
		X0:       tabulate(n, func(int) float64 { return random.Float64() }),
		Solution: solution,
	}
}
