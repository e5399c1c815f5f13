package regularize

import (
	"slices"

	"github.com/plateau-recon/plateau/descent"
	"github.com/plateau-recon/plateau/internal/spec"
)

// A Method is an iteration for least squares. The zero value is sdc:h=3:m=2.
type Method struct {
	text, usage, summary, source string
	newWalk                      func(problem) walk
}

// krylov lists the methods that are not steplength rules.
var krylov = []Method{
	{"cgls", "cgls", "conjugate gradients on the normal equations; also cg", "Hestenes and Stiefel (1952)", newCGLS},
	{"lsqr", "lsqr", "the same iterates, by bidiagonalisation", "Paige and Saunders (1982)", newLSQR},
}

// Gradient returns the gradient method with a rule of your own. It calls newRule
// once for each run.
func Gradient(name string, newRule func() descent.Rule) Method {
	return Method{text: name, newWalk: func(p problem) walk { return newGradientWalk(p, newRule()) }}
}

func fromDescent(d descent.Method) Method {
	m := Gradient(d.String(), d.Rule)
	m.usage, m.summary, m.source = d.Usage(), d.Summary(), d.Source()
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
	name := spec.Name(text)
	if name == "cg" {
		name = "cgls"
	}
	if i := slices.IndexFunc(krylov, func(m Method) bool { return m.text == name }); i >= 0 {
		_, err := spec.Kind{Name: krylov[i].text}.Values(text)
		return krylov[i], err
	}
	var names []string
	for _, m := range Methods() {
		names = append(names, spec.Name(m.text))
	}
	if _, err := spec.Choose("method", names, name); err != nil {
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

// Usage shows how to write a built-in method, with all its parameters.
func (m Method) Usage() string { return m.orDefault().usage }

// Source says where a built-in method is defined. Package descent lists the works
// that it cites by year.
func (m Method) Source() string { return m.orDefault().source }

func (m Method) start(p problem) walk { return m.orDefault().newWalk(p) }

func (m Method) orDefault() Method {
	if m.newWalk == nil {
		return fromDescent(descent.Methods()[0])
	}
	return m
}
