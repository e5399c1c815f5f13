package convolve

import (
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/simd"
)

//go:generate go run -C ../asmgen ./convolve -out ../convolve/weigh_amd64.s -stubs ../convolve/weigh_amd64.go -pkg convolve

// block is the number of values in a cache line, and the unit of the kernels.
const block = 8

func wholeBlocks(n int) int { return ceilDiv(n, block) * block }

// A sum is a weighted sum of shifted copies of an array.
type sum struct {
	weights []float64
	offsets []int // ascending
	level   simd.Level
}

// newSum returns the sum over the non-zero weights of w, for an array whose
// rows are stride apart.
func newSum(w images.Plane, stride int) sum {
	s := sum{level: simd.Active}
	for i, weight := range w.Data {
		if weight != 0 {
			s.weights = append(s.weights, weight)
			s.offsets = append(s.offsets, i/w.Cols*stride+i%w.Cols)
		}
	}
	return s
}

// apply does what weighGo does, with the quickest kernel. For dst to be src, cols
// must be whole blocks.
func (s sum) apply(dst, src []float64, rows, cols, stride int) {
	done := 0
	if terms := len(s.offsets); terms > 0 {
		// The assembly checks no bounds.
		last := (rows-1)*stride + cols - 1
		_, _ = dst[last], src[last+s.offsets[terms-1]]
		done = s.applyBlocks(dst, src, rows, cols/block*block, stride)
	}
	if done < cols {
		weighGo(dst[done:], src[done:], s.weights, s.offsets, rows, cols-done, stride)
	}
}

// weighGo sets dst[k] = Σ weights[t] src[k+offsets[t]] for k = i*stride + j,
// i < rows and j < cols. It goes by ascending k, so dst may be src.
func weighGo(dst, src, weights []float64, offsets []int, rows, cols, stride int) {
	offsets = offsets[:len(weights)]
	for i := range rows {
		k, end := i*stride, i*stride+cols
		for ; k+4 <= end; k += 4 {
			var a, b, c, d float64
			for t, w := range weights {
				x := (*[4]float64)(src[k+offsets[t]:])
				a, b, c, d = a+w*x[0], b+w*x[1], c+w*x[2], d+w*x[3]
			}
			dst[k], dst[k+1], dst[k+2], dst[k+3] = a, b, c, d
		}
		for ; k < end; k++ {
			var a float64
			for t, w := range weights {
				a += w * src[k+offsets[t]]
			}
			dst[k] = a
		}
	}
}
