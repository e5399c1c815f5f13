//go:build !amd64 || noasm

package strip

import "github.com/plateau-recon/plateau/internal/simd"

// kernels returns the vector kernels of a level; this build has none.
func kernels[T Float](simd.Level) (sum, spread family[T]) { return sum, spread }
