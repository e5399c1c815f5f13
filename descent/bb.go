package descent

// bb1 is the long step of Barzilai and Borwein, equation (3) of [2007].
type bb1 struct{ secant }

func (b *bb1) Step(p Point) float64        { return b.step(b, p) }
func (*bb1) After(long, _ float64) float64 { return long }

// bb2 is their short step, equation (4) of [2007].
type bb2 struct {
	secant
	readsHGHG
}

func (b *bb2) Step(p Point) float64         { return b.step(b, p) }
func (*bb2) After(_, short float64) float64 { return short }
