package descent

// A Point is what a rule sees of one iterate. Its scalars are positive.
type Point struct {
	K    int     // the index of the iterate, from 0
	GG   float64 // gᵀg
	GHG  float64 // gᵀHg
	HGHG float64 // |Hg|², which may be left zero unless the rule [Needs] it
}

// Cauchy returns the step to the minimum along the gradient.
func (p Point) Cauchy() float64 { return p.GG / p.GHG }

// MinimalGradient returns the step to the least |g| along the gradient. It is
// never longer than the Cauchy step, which stands in for it without HGHG.
func (p Point) MinimalGradient() float64 { return min(p.GHG/p.HGHG, p.Cauchy()) }

// A Rule chooses steplengths. It is shown every iterate of one run, in order,
// and may remember them. Its steps are positive and finite even if the points do
// not come from one quadratic.
type Rule interface {
	Step(p Point) float64
}

// A SecantRule needs only the two Barzilai-Borwein steplengths of the step just
// taken, and so serves any smooth function. A run calls either Step or After.
type SecantRule interface {
	Rule
	// After is given long = sᵀs/sᵀy and short = sᵀy/yᵀy, where s is the change
	// in x and y the change in g.
	After(long, short float64) float64
}

// Extras names the scalars of a Point that a loop computes only on demand.
type Extras struct {
	HGHG bool
}

// Needs returns the extras that a rule reads. A rule declares them with a method
//
//	Needs() Extras
func Needs(rule Rule) Extras {
	if r, ok := rule.(interface{ Needs() Extras }); ok {
		return r.Needs()
	}
	return Extras{}
}

// readsHGHG is embedded in the rules that do.
type readsHGHG struct{}

func (readsHGHG) Needs() Extras { return Extras{HGHG: true} }
