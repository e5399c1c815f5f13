package filters

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/plateau-recon/plateau/regularize"
)

// A Comparison holds the filter factors of several methods on the same data.
type Comparison struct {
	Expansion
	At   []int // the iterations, ascending
	Runs []Run // one for each method
}

// A Run is one method's part of a Comparison.
type Run struct {
	Method regularize.Method
	Steps  []regularize.Step
	// Iterates has one entry for each iteration of Comparison.At.
	Iterates []Iterate
}

// An Iterate is the filter of one method after so many steps.
type Iterate struct {
	Factors
	// K is the number of steps. It is less than was asked for if the method
	// converged first.
	K      int
	Cutoff float64 // see [Cutoff]
}

// Compare runs each method from zero, and takes its filter factors at the given
// iterations. The spectrum must be that of a.
func Compare(ctx context.Context, a regularize.Operator, b []float64, s Spectrum, methods []regularize.Method, at []int) (*Comparison, error) {
	if len(methods) == 0 || len(at) == 0 || slices.Min(at) < 1 {
		return nil, errors.New("a comparison needs a method, and iterations from 1 up")
	}
	if rows, _ := a.Dims(); len(b) != rows {
		return nil, fmt.Errorf("the data have %d entries, but the operator has %d rows", len(b), rows)
	}
	c := &Comparison{Expansion: s.Expand(b), At: slices.Compact(slices.Sorted(slices.Values(at)))}
	for _, m := range methods {
		if !(regularize.Settings{Method: m}).Linear() {
			return nil, fmt.Errorf("%s has no filter factors: it scales the gradient", m)
		}
		run, err := c.run(ctx, a, b, m)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m, err)
		}
		c.Runs = append(c.Runs, run)
	}
	return c, nil
}

func (c *Comparison) run(ctx context.Context, a regularize.Operator, b []float64, m regularize.Method) (Run, error) {
	run := Run{Method: m}
	take := func(steps []regularize.Step, x []float64) {
		run.Iterates = append(run.Iterates, Iterate{c.Factors(steps, x), len(steps), Cutoff(steps)})
	}
	result, err := regularize.Solve(ctx, a, b, regularize.Settings{
		Method: m, MaxIter: slices.Max(c.At),
		Observer: regularize.ObserverFunc(func(it *regularize.Iterate) {
			if slices.Contains(c.At, it.K) {
				take(it.History.Steps(), it.Solution())
			}
		}),
	})
	if err != nil {
		return run, err
	}
	run.Steps = result.History.Steps()
	for len(run.Iterates) < len(c.At) {
		take(run.Steps, result.X)
	}
	return run, nil
}

// Classical returns the factors of Tikhonov's method and of the truncated SVD,
// with the [Cutoff] of the first method at iteration At[i] as their parameter.
func (c *Comparison) Classical(i int) (tikhonov, truncated []float64) {
	cutoff := c.Runs[0].Iterates[i].Cutoff
	return Tikhonov(cutoff, c.Sigma), Truncated(cutoff, c.Sigma)
}
