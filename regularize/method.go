package regularize

import (
	"slices"

	"github.com/plateau-recon/plateau/descent"
	"github.com/plateau-recon/plateau/internal/spec"
)

// A Method is an iteration for least squares. The zero value is sdc:h=3:m=2.
type Method struct {
	text, summary string
	newWalk       func(problem) walk
}

// krylov lists the methods that are not steplength rules.
var krylov = []Method{
	{"cgls", "conjugate gradients on the normal equations", newCGLS},
}

// Gradient returns the gradient method with a rule of your own. It calls newRule
// once for each run.
func Gradient(name string, newRule func() descent.Rule) Method {
	return Method{text: name, newWalk: func(p problem) walk { return newGradientWalk(p, newRule()) }}
}

func fromDescent(d descent.Method) Method {
	m := Gradient(d.String(), d.Rule)
	m.summary = d.Summary()
	return m
}

// Methods returns every built-in method with its default parameters, the default
// method first.
func Methods() []Method {
	var methods []Method
	for _, d := range descent.Methods() {
		methods = append(methods, fromDescent(d))
	}
	return append(methods, krylov...)
}

// ParseMethod reads a method such as "cgls" or "sdc:h=2".
func ParseMethod(text string) (Method, error) {
	if i := slices.IndexFunc(krylov, func(m Method) bool { return m.text == spec.Name(text) }); i >= 0 {
		_, err := spec.Kind{Name: krylov[i].text}.Values(text)
		return krylov[i], err
	}
	var names []string
	for _, m := range Methods() {
		names = append(names, spec.Name(m.text))
	}
	if _, err := spec.Choose("method", names, spec.Name(text)); err != nil {
		return Method{}, err
	}
	d, err := descent.Parse(text)
	if err != nil {
		return Method{}, err
	}
	return fromDescent(d), nil
}

// String returns the method with its parameters, as ParseMethod reads it.
func (m Method) String() string { return m.orDefault().text }

// Summary describes a built-in method in one line.
func (m Method) Summary() string { return m.orDefault().summary }

func (m Method) start(p problem) walk { return m.orDefault().newWalk(p) }

func (m Method) orDefault() Method {
	if m.newWalk == nil {
		return Methods()[0]
	}
	return m
}
