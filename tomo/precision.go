package tomo

// A Precision is the arithmetic inside a projector. Its arguments and results
// are float64 in either case.
type Precision int

const (
	// Double works in float64.
	Double Precision = iota
	// Single works in float32, at about twice the speed, on values within that
	// type's range. Partial sums are carried over into float64, so the relative
	// error does not grow with the size. For rays about a pixel apart it is
	// below 1e-6 with Linear and 1e-5 with Line.
	Single
)

var precisions = choices[Precision]{"precision", []string{"double", "single"}}

// ParsePrecision returns the precision of the given name: double or single.
func ParsePrecision(text string) (Precision, error) { return precisions.parse(text) }

func (p Precision) String() string { return precisions.name(p) }
