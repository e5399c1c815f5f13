package descent

// dy is the Dai-Yuan method: h Cauchy steps, then m Yuan steps. Each of those is
// formed anew from the last two Cauchy steps, taken or not.
type dy struct {
	h, m     int
	previous Point
}

func (d *dy) Step(p Point) float64 {
	previous := d.previous
	d.previous = p
	if p.K%(d.h+d.m) < d.h {
		return p.Cauchy()
	}
	return yuan(previous, p)
}
