package regularize

import (
	"math"

	"github.com/plateau-recon/plateau/internal/par"
)

// edges is the sum of ψ(|∇x|²), with ψ(s) = sqrt(s + δ²) - δ, or s/2 if δ is 0.
type edges struct {
	Grid
	delta     float64
	stiffness []float64 // 2ψ' at each pixel

	// The passes and their arguments.
	total, stiffen, spread, bend *par.Sum
	x, v                         []float64
	weight                       float64
}

func newEdges(g Grid, delta float64) *edges {
	e := &edges{Grid: g, delta: delta, stiffness: newVector(g.Pages * g.Rows * g.Cols)}
	pass := func(row func(start, down, deep int) float64) *par.Sum {
		return par.NewSum(g.Pages*g.Rows, g.Cols, func(lo, hi int) (sum float64) {
			for i := lo; i < hi; i++ {
				down, deep := g.neighbours(i, 1)
				sum += row(i*g.Cols, down, deep)
			}
			return sum
		})
	}
	e.total, e.stiffen, e.spread, e.bend = pass(e.totalRow), pass(e.stiffenRow), pass(e.spreadRow), pass(e.bendRow)
	return e
}

// neighbours returns the offsets from row i of the stack to the next row and the
// next page, or with a sense of -1 to the previous ones. They are 0 at an end.
func (g Grid) neighbours(i, sense int) (down, deep int) {
	if row := i%g.Rows + sense; row >= 0 && row < g.Rows {
		down = sense * g.Cols
	}
	if page := i/g.Rows + sense; page >= 0 && page < g.Pages {
		deep = sense * g.Rows * g.Cols
	}
	return down, deep
}

// A line is a row with the rows that follow it along the other two axes.
type line struct{ here, below, behind []float64 }

func (e *edges) line(x []float64, start, down, deep int) line {
	return line{x[start:][:e.Cols], x[start+down:][:e.Cols], x[start+deep:][:e.Cols]}
}

func (l *line) gradient(j int) (dx, dy, dz float64) {
	v := l.here[j]
	return l.here[min(j+1, len(l.here)-1)] - v, l.below[j] - v, l.behind[j] - v
}

func (e *edges) totalRow(start, down, deep int) (sum float64) {
	x := e.line(e.x, start, down, deep)
	for j := range x.here {
		dx, dy, dz := x.gradient(j)
		if s := dx*dx + dy*dy + dz*dz; e.delta == 0 {
			sum += s / 2
		} else {
			sum += math.Sqrt(s+e.delta*e.delta) - e.delta
		}
	}
	return sum
}

func (e *edges) stiffenRow(start, down, deep int) float64 {
	x, stiffness := e.line(e.x, start, down, deep), e.stiffness[start:][:e.Cols]
	for j := range stiffness {
		if stiffness[j] = 1; e.delta > 0 {
			dx, dy, dz := x.gradient(j)
			stiffness[j] = 1 / math.Sqrt(dx*dx+dy*dy+dz*dz+e.delta*e.delta)
		}
	}
	return 0
}

// spreadRow adds -div(stiffness ∇x): each pair of neighbours is a spring.
func (e *edges) spreadRow(start, down, deep int) float64 {
	up, front := e.neighbours(start/e.Cols, -1)
	next, previous, k := e.line(e.x, start, down, deep), e.line(e.x, start, up, front), e.line(e.stiffness, start, up, front)
	g := e.v[start:][:e.Cols]
	for j, v := range next.here {
		dx, dy, dz := next.gradient(j)
		left := max(j-1, 0)
		g[j] += e.weight * (k.here[left]*(v-next.here[left]) + k.below[j]*(v-previous.below[j]) +
			k.behind[j]*(v-previous.behind[j]) - k.here[j]*(dx+dy+dz))
	}
	return 0
}

func (e *edges) bendRow(start, down, deep int) (sum float64) {
	x, d := e.line(e.x, start, down, deep), e.line(e.v, start, down, deep)
	for j, k := range e.stiffness[start:][:e.Cols] {
		dx, dy, dz := d.gradient(j)
		sum += k * (dx*dx + dy*dy + dz*dz)
		if e.delta > 0 { // a higher edge costs no more for each unit
			gx, gy, gz := x.gradient(j)
			along := k * (gx*dx + gy*dy + gz*dz)
			sum -= k * along * along
		}
	}
	return sum
}

func (e *edges) value(x []float64) float64 {
	e.x = x
	return e.total.Run()
}

func (e *edges) addGradient(g, x []float64, weight float64) {
	e.x, e.v, e.weight = x, g, weight
	e.stiffen.Run()
	e.spread.Run()
}

func (e *edges) curvature(x, d []float64) float64 {
	e.x, e.v = x, d
	return e.bend.Run()
}
