package regularize

// progress is the record of f that the line search and the test for convergence
// need. The search is that of Dai and Fletcher (2005): f may rise as far as a
// ceiling, which is lowered only when no new least has come for a while.
type progress struct {
	now, least float64
	ceiling    float64
	highest    float64 // since the least, or since the ceiling was lowered
	stalled    int     // iterations since then
	k          int
	leasts     [20]float64 // by k modulo its length
}

func newProgress(f float64) progress {
	return progress{now: f, least: f, ceiling: f, highest: f, leasts: [20]float64{f}}
}

func (p *progress) note(f float64) {
	const patience = 10
	p.now, p.highest = f, max(p.highest, f)
	if p.stalled++; f < p.least {
		p.least, p.highest, p.stalled = f, f, 0
	} else if p.stalled == patience {
		p.ceiling, p.highest, p.stalled = p.highest, f, 0
	}
	p.k++
	p.leasts[p.k%len(p.leasts)] = p.least
}

// settled says whether f is at its least, and that has fallen by no more than the
// given share over the last iterations.
func (p *progress) settled(tolerance float64) bool {
	oldest := p.leasts[(p.k+1)%len(p.leasts)]
	return p.k >= len(p.leasts) && p.now <= p.least && oldest-p.least <= tolerance*p.least
}
