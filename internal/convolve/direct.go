package convolve

import (
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/simd"
)

const (
	// Wide tiles stream well from memory, and a band of one stays in cache.
	directRows, directCols = 64, 1024
	// widestGroup is the most columns that a kernel forms at once.
	widestGroup = groupSize * block
)

// direct is the engine that forms the sums as they are written: over the
// non-zero weights, or for a separable stencil, down and then across.
type direct struct {
	rows, cols int       // results in a tile
	stride     int       // of the scratch space
	stages     [2][]*sum // by direction
}

func newDirect(s Stencil, a shape, rows, cols int) *direct {
	d := &direct{
		rows: roundUp(evenShare(a.rows.longest(), rows), groupSize),
		cols: roundUp(evenShare(a.cols.longest(), cols), widestGroup),
	}
	// An odd number of cache lines spreads a column over all the cache's sets.
	d.stride = roundUp(d.cols+a.cols.halo(), block) | block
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
	scratch := simd.Aligned[float64]((d.rows + p.rows.halo()) * d.stride)
	stages, halo := d.stages[p.direction], p.rows.halo()
	return func(t tile) {
		width, read := t.cols+p.cols.halo(), 0
		// A band of rows goes through all stages while it is still in cache. Each
		// stage overwrites rows that no later band needs.
		for top := 0; top < t.rows; top += groupSize {
			height, band := min(groupSize, t.rows-top), scratch[top*d.stride:]
			for ; read < top+groupSize+halo; read++ {
				row := scratch[read*d.stride:][:d.stride]
				p.read(row[:width], t.top+read-p.rows.before, t.left-p.cols.before)
				clear(row[width:]) // or it would decay into slow subnormal numbers
			}
			if len(stages) == 2 {
				stages[0].apply(band, band, height, width)
			}
			stages[len(stages)-1].apply(band, band, height, t.cols)
			for i := range height {
				p.write(band[i*d.stride:][:t.cols], t.top+top+i, t.left)
			}
		}
	}
}
