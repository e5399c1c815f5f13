package convolve

import (
	"slices"
	"testing"

	"github.com/plateau-recon/plateau/internal/fixture"
	"github.com/plateau-recon/plateau/internal/simd/simdtest"
)

// The values around each row of results are sentinels: they must survive.
func TestKernelsMatchTheirTwin(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		const rows, stride = 3, 151
		s := newSum(denseStencil(2, 5).Plane, stride)
		src := fixture.Normal((rows+2)*stride, 1)
		for cols := 1; cols < 140; cols++ {
			skew := cols % 7
			got, want, inPlace := slices.Clone(src), slices.Clone(src), slices.Clone(src)
			weighGo(want[skew:], src[skew:], s.weights, s.offsets, rows, cols, stride)
			s.apply(got[skew:], src[skew:], rows, cols, stride)
			fixture.Near(t, "apart", got, want, 1e-15)
			if cols%block == 0 {
				s.apply(inPlace[skew:], inPlace[skew:], rows, cols, stride)
				fixture.Near(t, "in place", inPlace, want, 1e-15)
			}
		}
	})
}
