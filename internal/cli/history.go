package cli

import (
	"github.com/plateau-recon/plateau/internal/sheet"
	"github.com/plateau-recon/plateau/regularize"
)

// saveHistory writes a row for every iterate. With several results, three more
// columns tell them apart.
func (j *job) saveHistory(files []*file) error {
	columns := []string{"k", "residual_norm", "solution_norm", "step", "estimated_error", "relative_error", "isnr_db"}
	if len(files) > 1 || len(files[0].outcomes) > 1 {
		columns = append(columns, "input", "page", "channel")
	}
	s := sheet.New(columns...)
	for _, f := range files {
		for i, o := range f.outcomes {
			page, channel := f.place(i)
			for _, r := range o.History {
				s.Add([]sheet.Cell{
					sheet.Int(r.K), sheet.Float(r.ResidualNorm), sheet.Float(r.SolutionNorm), sheet.Float(r.Step.Length),
					sheet.Float(r.EstimatedError), sheet.Float(r.RelativeError), sheet.Float(regularize.ISNR(o.BaselineError, r.RelativeError)),
					sheet.Text(f.input), sheet.Int(f.firstPage + page), sheet.Int(channel),
				}[:len(columns)]...)
			}
		}
	}
	return s.Save(j.history)
}
