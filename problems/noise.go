package problems

import (
	"math"
	"math/rand/v2"

	"github.com/plateau-recon/plateau/internal/vec"
)

// AddNoise returns the data plus white Gaussian noise of exactly the given level,
// and the norm of that noise. The seed and the draw fix its direction, at any
// level.
func AddNoise(exact []float64, level float64, seed uint64, draw int) (noisy []float64, norm float64) {
	rng := rand.New(rand.NewPCG(seed, uint64(draw)))
	noisy = make([]float64, len(exact))
	for i := range noisy {
		noisy[i] = rng.NormFloat64()
	}
	norm = level * math.Sqrt(vec.SumSquares(exact))
	vec.AddScaled(noisy, exact, norm/math.Sqrt(vec.SumSquares(noisy)), noisy)
	return noisy, norm
}
