//go:build !amd64 || noasm

package peak

// Work returns 0, since there are no vector kernels to measure with.
func Work() (flops float64) { return 0 }
