package filters

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/plateau-recon/plateau/internal/sheet"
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

// SaveCSV writes every factor, in the columns method, iteration, index (from 1),
// sigma, phi and source. The methods "tikhonov" and "tsvd" are the Classical ones.
// The source is "formula", "iterate" for a measured factor, or "sample" where
// sigma is not a singular value.
func (c *Comparison) SaveCSV(path string) error {
	table := sheet.New("method", "iteration", "index", "sigma", "phi", "source")
	add := func(method string, k int, f Factors) {
		for i, phi := range f.Phi {
			source := "formula"
			if c.Source == Sampled {
				source = "sample"
			} else if _, measured := slices.BinarySearch(f.Measured, i); measured {
				source = "iterate"
			}
			table.Add(sheet.Text(method), sheet.Int(k), sheet.Int(i+1), sheet.Float(c.Sigma[i]), sheet.Float(phi), sheet.Text(source))
		}
	}
	for i, k := range c.At {
		for _, run := range c.Runs {
			add(run.Method.String(), k, run.Iterates[i].Factors)
		}
		tikhonov, truncated := c.Classical(i)
		add("tikhonov", k, Factors{Phi: tikhonov})
		add("tsvd", k, Factors{Phi: truncated})
	}
	return table.Save(path)
}
