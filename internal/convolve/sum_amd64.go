//go:build !noasm

package convolve

import "github.com/plateau-recon/plateau/internal/simd"

// applyVector runs a kernel over whole groups, and reports whether there is one.
func (s *sum) applyVector(dst, src []float64, rows, cols int) bool {
	if s.level == simd.Go {
		return false
	}
	height, width, step := groupSize, s.lanes(), s.stride
	if s.across {
		height, width, step = 1, groupSize*s.lanes(), s.lanes()
	}
	groups := cols / width
	for k := 0; k < rows*s.stride; k += height * s.stride {
		if s.level == simd.AVX512 {
			weighAVX512(dst[k:], src[k:], s.weights, s.offsets, s.ends[:], groups, width, step)
		} else {
			weighAVX2(dst[k:], src[k:], s.weights, s.offsets, s.ends[:], groups, width, step)
		}
	}
	return true
}
