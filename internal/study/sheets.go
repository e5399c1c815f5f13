package study

import (
	"slices"

	"github.com/plateau-recon/plateau/internal/sheet"
)

// columnNames returns the name of every figure, with a suffix.
func columnNames(suffix string) []string {
	names := make([]string, figureCount)
	for f := range figureCount {
		names[f] = f.String() + suffix
	}
	return names
}

// summaryColumns name the cells of Case.summary.
var summaryColumns = slices.Concat([]string{"level", "method", "runs"}, columnNames(""), columnNames("_std"), []string{"dp_runs", "open_runs"})

func (c Case) summary() []sheet.Cell {
	var means, deviations []sheet.Cell
	for f := range figureCount {
		mean, deviation := c.Spread(f)
		means, deviations = append(means, sheet.Float(mean)), append(deviations, sheet.Float(deviation))
	}
	return slices.Concat(c.key(), []sheet.Cell{sheet.Int(len(c.Runs))}, means, deviations, []sheet.Cell{sheet.Int(c.met()), sheet.Int(c.open())})
}

func (c Case) key() []sheet.Cell {
	return []sheet.Cell{sheet.Float(c.Level), sheet.Text(c.Method.String())}
}

func (o *Outcome) summarySheet() *sheet.Sheet {
	s := sheet.New(summaryColumns...)
	for _, c := range o.Cases {
		s.Add(c.summary()...)
	}
	return s
}

// runsSheet has a row for each run, which is the summary of that one alone.
func (o *Outcome) runsSheet() *sheet.Sheet {
	s := sheet.New(slices.Concat(summaryColumns, []string{"run"})...)
	for _, c := range o.Cases {
		for draw, run := range c.Runs {
			alone := Case{Level: c.Level, Method: c.Method, Runs: []Figures{run}}
			s.Add(append(alone.summary(), sheet.Int(draw+1))...)
		}
	}
	return s
}

// curvesSheet has the numbers behind the charts.
func (o *Outcome) curvesSheet() *sheet.Sheet {
	s := sheet.New("level", "method", "k", "relative_error", "isnr_db")
	for _, c := range o.Cases {
		for k, e := range c.Shown.Errors {
			s.Add(append(c.key(), sheet.Int(k), sheet.Float(e), sheet.Float(c.Shown.ISNR(k)))...)
		}
	}
	return s
}
