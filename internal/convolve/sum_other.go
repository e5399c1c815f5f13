//go:build !amd64 || noasm

package convolve

// applyBlocks forms no columns: this build has no vector kernel.
func (sum) applyBlocks(_, _ []float64, _, _, _ int) int { return 0 }
