package convolve

import (
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/simd"
)

const (
	// A tile of about this size stays in the second-level cache.
	directRows, directCols = 96, 256
	// A sum down the columns goes by strips that stay in the first-level cache.
	stripCols = 64
)

// direct is the engine that forms the sums as they are written: over the
// non-zero weights, or for a separable stencil, down and then across.
type direct struct {
	rows, cols int      // results in a tile
	stride     int      // of the scratch space
	stages     [2][]sum // by direction
}

func newDirect(s Stencil, a shape, rows, cols int) *direct {
	d := &direct{
		rows: evenShare(a.rows.longest(), rows),
		cols: wholeBlocks(evenShare(a.cols.longest(), cols)),
	}
	// An odd number of cache lines spreads a column over all the cache's sets.
	d.stride = wholeBlocks(d.cols+a.cols.halo()) | block
	for _, stage := range stages(s) {
		d.stages[forward] = append(d.stages[forward], newSum(stage, d.stride))
		d.stages[adjoint] = append(d.stages[adjoint], newSum(Stencil{Plane: stage}.Turned().Plane, d.stride))
	}
	return d
}

// stages returns the weights to apply one after another.
func stages(s Stencil) []images.Plane {
	u, v := s.Factors()
	if len(u) < 2 || len(v) < 2 {
		return []images.Plane{s.Plane}
	}
	return []images.Plane{{Rows: len(u), Cols: 1, Data: u}, {Rows: 1, Cols: len(v), Data: v}}
}

// evenShare returns the size of the equal parts of n that are nearest to size.
func evenShare(n, size int) int { return ceilDiv(n, max(1, (n+size/2)/size)) }

func (d *direct) tileSize() (rows, cols int) { return d.rows, d.cols }

func (d *direct) newWorker(p *product) func(tile) {
	// Each stage overwrites its input, of which later results need only what
	// lies below and to the right.
	scratch := simd.Aligned[float64]((d.rows + p.rows.halo()) * d.stride)
	return func(t tile) {
		width := t.cols + p.cols.halo()
		for i := range t.rows + p.rows.halo() {
			p.read(scratch[i*d.stride:][:width], t.top+i-p.rows.before, t.left-p.cols.before)
		}
		stages := d.stages[p.direction]
		if len(stages) == 2 {
			for j := 0; j < width; j += stripCols {
				stages[0].apply(scratch[j:], scratch[j:], t.rows, wholeBlocks(min(stripCols, width-j)), d.stride)
			}
		}
		last := stages[len(stages)-1]
		last.apply(scratch, scratch, t.rows, wholeBlocks(t.cols), d.stride)
		for i := range t.rows {
			p.write(scratch[i*d.stride:][:t.cols], t.top+i, t.left)
		}
	}
}
