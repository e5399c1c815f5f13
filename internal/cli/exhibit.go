package cli

import (
	"math"
	"path/filepath"
	"strings"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/chart"
	"github.com/plateau-recon/plateau/internal/report"
	"github.com/plateau-recon/plateau/internal/restore"
)

// An exhibit is the one page of a file that plots and reports show.
type exhibit struct {
	*file
	page     int
	tasks    []restore.Task     // one for each channel
	results  []*restore.Outcome // likewise
	baseline []images.Plane     // likewise
}

// illustrate makes the charts and the pictures of a file, while it still has its
// samples.
func (j *job) illustrate(f *file, tasks []restore.Task) {
	pictured := j.report != "" && j.pictured < maxPictured
	if j.plots == "" && !pictured {
		return
	}
	// The middle page, or the last before it that an interrupted run got to.
	n, page := f.data.Channels, f.data.Pages/2
	if f.volume {
		page = 0
	}
	for page > 0 && j.options.Direct == "" && len(f.outcomes[page*n].History) == 1 {
		page--
	}
	e := exhibit{file: f, page: page, tasks: tasks[page*n:][:n], results: f.outcomes[page*n:][:n]}
	for i, t := range e.tasks {
		t.Data = t.Screen.Filled(t.Data)
		e.tasks[i] = t
		if j.options.Direct != "" {
			e.baseline = append(e.baseline, e.results[i].Picture)
		} else {
			e.baseline = append(e.baseline, f.instrument.Baseline(t.Data))
		}
	}
	f.charts = j.chartsOf(e)
	if pictured {
		f.blocks = j.blocksOf(e)
		j.pictured++
	}
}

// plotName returns the name of a chart's files, which with several inputs starts
// with that of the result.
func (j *job) plotName(f *file, kind string) string {
	if len(j.inputs) == 1 {
		return kind
	}
	return strings.TrimSuffix(filepath.Base(f.output), filepath.Ext(f.output)) + "." + kind
}

func (j *job) savePlots(done []*file) error {
	var charts []chart.Chart
	for _, f := range done {
		for _, c := range f.charts {
			c.Name = j.plotName(f, c.Name)
			charts = append(charts, c)
		}
	}
	return chart.SaveAll(j.plots, charts)
}

// pictures returns the block that shows the result, and the pictures that explain it.
func (j *job) pictures(e exhibit) (lead report.Block, others report.Pictures) {
	var data, result, truth, residual []images.Plane
	for i, t := range e.tasks {
		picture := e.results[i].Picture
		data, result, truth = append(data, t.Data), append(result, picture), append(truth, t.Truth)
		residual = append(residual, restore.Residual(e.instrument, t.Data, picture))
	}
	window := report.Fit(result...)
	after := report.NewPicture("Result", window, result...)

	lead = report.Pictures{after}
	if j.options.Direct == "" {
		lead = report.Slider{Before: report.NewPicture(j.subject.traits().before, window, e.baseline...), After: after}
	}
	if truth[0].Data != nil {
		others = append(others, report.NewPicture("Truth", window, truth...))
	}
	if e.kernel.Data != nil {
		others = append(others, psfPicture(e.kernel))
	} else {
		others = append(others, report.NewPicture("Sinogram", report.Window{}, data...))
	}
	return lead, append(others, report.NewPicture("Residual, b − Ax", report.Fit(residual...).Centred(), residual...))
}

// psfPicture shows the square root of a PSF, which brings out its wings.
func psfPicture(psf images.Plane) report.Picture {
	if (psf.Rows == 1) != (psf.Cols == 1) {
		return report.NewPicture("PSF", report.Window{}, psf)
	}
	root, peak := images.NewPlane(psf.Rows, psf.Cols), 0.0
	for i, v := range psf.Data {
		root.Data[i] = math.Sqrt(max(v, 0))
		peak = max(peak, root.Data[i])
	}
	return report.NewPicture("PSF, square root", report.Window{White: peak}, root)
}
