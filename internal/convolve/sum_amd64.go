//go:build !noasm

package convolve

import "github.com/plateau-recon/plateau/internal/simd"

// applyBlocks runs the vector kernel, and returns how many columns it formed.
func (s sum) applyBlocks(dst, src []float64, rows, cols, stride int) int {
	switch s.level {
	case simd.AVX512:
		weighAVX512(dst, src, s.weights, s.offsets, rows, cols, stride)
	case simd.AVX2:
		weighAVX2(dst, src, s.weights, s.offsets, rows, cols, stride)
	default:
		return 0
	}
	return cols
}
