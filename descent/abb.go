package descent

import "slices"

// abb is equation (14) of [2007] and (11) of [2018]: the long Barzilai-Borwein
// step if the gradient was nearly an eigenvector, and else the least of the last
// m + 1 short ones. With m = 0 it is plain ABB, equation (6) of [2007].
type abb struct {
	secant
	readsHGHG
	tau    float64
	shorts window
}

func newABB(tau float64, m int) Rule { return &abb{tau: tau, shorts: newWindow(m + 1)} }

func (a *abb) Step(p Point) float64 { return a.step(a, p) }

func (a *abb) After(long, short float64) float64 {
	a.shorts.push(short)
	if short/long < a.tau {
		return slices.Min(a.shorts)
	}
	return long
}
