package descent

import "github.com/plateau-recon/plateau/internal/spec"

// A Method is a named rule with its parameters. It holds no state, and so can
// start any number of runs.
type Method struct {
	entry  entry
	values spec.Values
}

// Parse reads a method such as "sdc" or "sdc:h=2:m=2".
func Parse(text string) (Method, error) {
	e, v, err := spec.Parse("method", table, text)
	return Method{e, v}, err
}

// Methods returns every method, with its default parameters.
func Methods() []Method {
	methods := make([]Method, len(table))
	for i, e := range table {
		methods[i] = Method{e, e.Defaults()}
	}
	return methods
}

// Rule returns the rule for one run.
func (m Method) Rule() Rule { return m.entry.rule(m.values) }

// String returns the method with its parameters, as Parse reads it.
func (m Method) String() string { return m.entry.Format(m.values) }

// Summary describes the method in one line.
func (m Method) Summary() string { return m.entry.Summary }
