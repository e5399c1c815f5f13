package tomo

// A Precision is the arithmetic inside a projector. Its arguments and results
// are float64 in either case.
type Precision int

const (
	// Double works in float64.
	Double Precision = iota
	// Single works in float32, at about twice the speed, on values within that
	// type's range. Partial sums are carried over into float64, so the relative
	// error stays near 1e-6 at any size.
	Single
)

var precisions = choices[Precision]{"precision", []string{"double", "single"}}

// ParsePrecision returns the precision of the given name: double or single.
func ParsePrecision(text string) (Precision, error) { return precisions.parse(text) }

func (p Precision) String() string { return precisions.name(p) }
