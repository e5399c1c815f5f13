package filters

import (
	"math"

	"github.com/plateau-recon/plateau/regularize"
)

// Tikhonov returns the factors σ² / (σ² + λ²) of the x that minimises
// |Ax - b|² + λ²|x|².
func Tikhonov(lambda float64, sigma []float64) []float64 {
	phi := make([]float64, len(sigma))
	for i, s := range sigma {
		if s > 0 {
			phi[i] = 1 / (1 + (lambda/s)*(lambda/s))
		}
	}
	return phi
}

// Truncated returns the factors of the truncated SVD: 1 for σ >= cutoff, else 0.
func Truncated(cutoff float64, sigma []float64) []float64 {
	phi := make([]float64, len(sigma))
	for i, s := range sigma {
		if s >= cutoff {
			phi[i] = 1
		}
	}
	return phi
}

// Cutoff returns the least σ at which the filter of the steps reaches ½, or +Inf
// if it never does. With that as their parameter, [Tikhonov] and [Truncated]
// pass ½ at the same σ, which is how this package matches them to an iterate.
func Cutoff(steps []regularize.Step) float64 {
	// Near zero the filter is slope·σ², and up to its first 1 it is no more.
	var slope, direction float64
	for _, s := range steps {
		direction = 1 + s.Momentum*direction
		slope += s.Length * direction
	}
	if !(slope > 0) {
		return math.Inf(1)
	}
	const stride, strides = 1.01, 1000
	lo := 0.5 / math.Sqrt(slope)
	for range strides {
		hi := lo * stride
		if polynomial(steps, hi) < 0.5 {
			lo = hi
			continue
		}
		for range 50 {
			if mid := (lo + hi) / 2; polynomial(steps, mid) < 0.5 {
				lo = mid
			} else {
				hi = mid
			}
		}
		return hi
	}
	return math.Inf(1)
}
