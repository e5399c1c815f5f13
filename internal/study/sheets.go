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

func (c Case) cells(n int) []sheet.Cell {
	return []sheet.Cell{sheet.Float(c.Level), sheet.Text(c.Method.String()), sheet.Int(n)}
}

// summarySheet has a row for each case, with means and standard deviations.
func (o *Outcome) summarySheet() *sheet.Sheet {
	s := sheet.New(slices.Concat([]string{"level", "method", "runs"}, columnNames(""), columnNames("_std"), []string{"dp_runs", "open_runs"})...)
	for _, c := range o.Cases {
		var means, deviations []sheet.Cell
		for f := range figureCount {
			mean, deviation := c.Spread(f)
			means, deviations = append(means, sheet.Float(mean)), append(deviations, sheet.Float(deviation))
		}
		s.Add(slices.Concat(c.cells(len(c.Runs)), means, deviations, []sheet.Cell{sheet.Int(c.met()), sheet.Int(c.open())})...)
	}
	return s
}

// runsSheet has a row for each run, which reads like the summary of that one.
func (o *Outcome) runsSheet() *sheet.Sheet {
	s := sheet.New(slices.Concat([]string{"level", "method", "runs"}, columnNames(""), []string{"run", "open_runs"})...)
	for _, c := range o.Cases {
		for draw, run := range c.Runs {
			row := c.cells(1)
			for _, x := range run.Values {
				row = append(row, sheet.Float(x))
			}
			s.Add(append(row, sheet.Int(draw+1), sheet.Int(Case{Runs: []Figures{run}}.open()))...)
		}
	}
	return s
}

// curvesSheet has the numbers behind the charts.
func (o *Outcome) curvesSheet() *sheet.Sheet {
	s := sheet.New("level", "method", "k", "relative_error", "isnr_db")
	for _, c := range o.Cases {
		for k, e := range c.Shown.Errors {
			s.Add(append(c.cells(k), sheet.Float(e), sheet.Float(c.Shown.ISNR(k)))...)
		}
	}
	return s
}
