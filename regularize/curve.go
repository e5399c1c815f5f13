package regularize

import "gonum.org/v1/gonum/floats"

// A Curve holds the relative error of iterate k at index k.
type Curve []float64

// Best returns the first iterate with the least error.
func (c Curve) Best() int { return floats.MinIdx(c) }

// Omega counts the iterates that are no worse than iterate k. At the
// discrepancy iterate, it measures how forgiving a method is of a late stop.
func (c Curve) Omega(k int) int {
	return floats.Count(func(e float64) bool { return e <= c[k] }, c)
}

// A Tolerance says how far above the least error a curve still counts as flat:
// up to least·(1 + Relative) + Absolute.
type Tolerance struct {
	Relative, Absolute float64
}

func (t Tolerance) ceiling(least float64) float64 { return least*(1+t.Relative) + t.Absolute }

// A Region is the flat part of an error curve.
type Region struct {
	First, Best, Last int
	// Count is the number of flat iterates. It is less than Last - First + 1 if
	// the curve leaves the region and comes back.
	Count int
	// Open says that the curve ends inside the region.
	Open bool
}

// FlatRegion returns the iterates within the tolerance of the least error.
func (c Curve) FlatRegion(tol Tolerance) Region {
	r := Region{Best: c.Best()}
	ceiling := tol.ceiling(c[r.Best])
	for k, e := range c {
		if e <= ceiling {
			if r.Count == 0 {
				r.First = k
			}
			r.Last = k
			r.Count++
		}
	}
	r.Open = r.Last == len(c)-1
	return r
}
