package fft

import (
	"github.com/plateau-recon/plateau/internal/par"
	"github.com/plateau-recon/plateau/internal/simd"
)

// A scratch is the working memory of one core.
type scratch struct {
	z, spare []element // the lines in hand, and room for their transform
	rows     []float64 // a strip of rows, pitch apart
	pitch    int
}

// row returns the first n values of row i of the strip.
func (s *scratch) row(i, n int) []float64 { return s.rows[i*s.pitch:][:n:n] }

// A crew runs the passes of one call, described by a J, on all idle cores.
type crew[J any] struct {
	job  J
	task func(job *J, s *scratch, i int)
	loop *par.Loop
}

// newCrew returns a crew whose scratch holds lines of n elements, and rows of
// cols values. A worker gets its scratch when it first joins, so that crews
// which run side by side hold no more than they use.
func newCrew[J any](n, cols int, along, down line) *crew[J] {
	c := new(crew[J])
	var scratches []scratch
	c.loop = par.NewLoop(func(worker, i int) {
		s := &scratches[worker]
		if s.z == nil {
			s.z = newElements(n)
			s.spare = newElements(max(along.spareLen(), down.spareLen()))
			s.pitch = (pieces(cols, lanes) | 1) * lanes // odd, to spread over the cache sets
			s.rows = simd.Aligned[float64](strip * s.pitch)
		}
		c.task(&c.job, s, i)
	})
	scratches = make([]scratch, c.loop.Width())
	return c
}

// run calls task for every i in [0, n).
func (c *crew[J]) run(n int, task func(job *J, s *scratch, i int)) {
	c.task = task
	c.loop.Run(n)
}
