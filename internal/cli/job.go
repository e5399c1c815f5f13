package cli

import (
	"context"
	"fmt"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
	"github.com/plateau-recon/plateau/internal/chart"
	"github.com/plateau-recon/plateau/internal/report"
	"github.com/plateau-recon/plateau/internal/restore"
	"github.com/plateau-recon/plateau/internal/spec"
)

// A subject is what differs between deblur and reconstruct.
type subject interface {
	traits() traits
	// sources lists the files that its flags name, with "" for none.
	sources() []string
	prepare(data *images.Array) (*setup, error)
}

type traits struct {
	suffix    string // of the output's name
	extension string // of the output; empty to follow the input
	page      string // what one page of a stack is called
	baseline  string // what ISNR compares with
	before    string // the same, as a picture's caption
	misfit    string // what structure in the residual means
}

// A setup is one input, ready to restore, with all that was assumed about it.
type setup struct {
	data       *images.Array
	instrument restore.Instrument
	alpha      []float64         // to carry to the output
	natural    images.SampleType // the output's type, if nothing else decides it
	kernel     images.Plane      // the PSF, if there is one
	screen     restore.Screen    // which samples to leave out
	masked     bool              // --mask is already in the data, as NaN
	pixelSize  images.PixelSize  // of the output; zero for the input's
	scale      float64           // if not zero, multiplies the result as it is saved
	volume     bool              // one task and one outcome for each channel, over tall planes
	firstPage  int               // the number of page 0 of the data

	facts    []line
	warnings []string
	psf      *psfJSON
	boundary string
	center   *float64
}

// A file is one input with its results, one for each plane.
type file struct {
	*setup
	input, output string
	outcomes      []*restore.Outcome
	stored        images.SampleType
	charts        []chart.Chart
	blocks        []report.Block
}

// A job is one run of deblur or reconstruct.
type job struct {
	console
	request
	subject  subject
	settings map[string]string // every flag's value, for the record

	truthFile, guessFile, maskFile *images.Array

	failures []string // of inputs, for the report
	pictured int      // how many inputs the report has pictures of
}

func newJob(c console, r *reader, q request, s subject) *job {
	j := &job{console: c, request: q, subject: s, settings: map[string]string{}}
	for _, flag := range r.App.Flags {
		if name := flag.Names()[0]; r.IsSet(name) || takesValue(flag) && r.String(name) != "" {
			j.settings[name] = r.String(name)
		}
	}
	j.settings["stop"] = q.options.Stop.Name
	if !r.IsSet("method") {
		j.settings["method"] = spec.Name(q.options.Method.String())
	}
	return j
}

// run restores every input. A bad one is reported, and the rest go on.
func (j *job) run(ctx context.Context) error {
	files, err := j.plan()
	if err != nil {
		return err
	}
	for _, note := range j.notes {
		j.warn(note)
	}
	if j.truthFile, err = readOptional("--truth", j.truth); err != nil {
		return err
	}
	if j.guessFile, err = readOptional("--x0", j.guess); err != nil {
		return err
	}
	if j.maskFile, err = readOptional("--mask", j.mask); err != nil {
		return err
	}

	var done []*file
	for _, f := range files {
		if ctx.Err() != nil {
			break
		}
		if err := j.process(ctx, f); err != nil {
			j.fail(err)
			j.failures = append(j.failures, printable(err.Error()))
			continue
		}
		j.tell(f)
		f.release()
		done = append(done, f)
	}
	if len(done) > 0 {
		err = j.record(done)
	}
	if err == nil && len(done) < len(files) {
		return errReported
	}
	return err
}

// record writes what covers the whole run.
func (j *job) record(done []*file) error {
	if j.history != "" {
		if err := writeHistory(j.history, done); err != nil {
			return err
		}
	}
	if j.plots != "" {
		if err := j.savePlots(done); err != nil {
			return err
		}
	}
	if j.report != "" {
		if err := j.saveReport(done); err != nil {
			return err
		}
	}
	if j.json {
		return j.printJSON(done)
	}
	return nil
}

func (j *job) process(ctx context.Context, f *file) error {
	data, err := imageio.Read(f.input)
	if err != nil {
		return err
	}
	if f.setup, err = j.subject.prepare(data); err != nil {
		return fmt.Errorf("%s: %w", f.input, err)
	}
	if err := j.checkOutput(f); err != nil {
		return err
	}
	tasks, err := j.tasks(f)
	if err != nil {
		return err
	}

	bar := newProgress(j.console, j.quiet, f.input, len(tasks), j.options.MaxIter)
	defer bar.close()
	for i, task := range tasks {
		task.Observer = bar.observer(i)
		outcome, err := restore.Restore(ctx, task, j.optionsFor(f))
		if err != nil {
			return fmt.Errorf("%s: %w", f.input, err)
		}
		f.outcomes = append(f.outcomes, outcome)
	}
	if err := j.save(f); err != nil {
		return err
	}
	j.illustrate(f, tasks)
	return nil
}

// optionsFor lets a picture without blur run to the end, which is the picture.
func (j *job) optionsFor(f *file) restore.Options {
	o := j.options
	if f.psf != nil && f.psf.Model == "none" && !o.Model.Prior.Used() {
		o.Stop, _ = restore.ParseStop("none")
	}
	return o
}

// tasks returns one task for each plane of a file.
func (j *job) tasks(f *file) ([]restore.Task, error) {
	if f.volume {
		return j.volumeTasks(f)
	}
	truths, err := f.companions("--truth", j.truth, j.truthFile)
	if err != nil {
		return nil, err
	}
	guesses, err := f.companions("--x0", j.guess, j.guessFile)
	if err != nil {
		return nil, err
	}
	tasks := make([]restore.Task, len(truths))
	for i := range tasks {
		tasks[i] = restore.Task{Instrument: f.instrument, Data: f.data.Plane(f.place(i)), Truth: truths[i], Guess: guesses[i], Screen: f.screen}
		if tasks[i].Screen.Mask, err = j.maskOf(f, i); err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

// place returns the page and the channel of plane i.
func (f *file) place(i int) (page, channel int) { return i / f.data.Channels, i % f.data.Channels }

// release drops the samples of a finished file, and keeps its figures.
func (f *file) release() {
	f.data.Data, f.data.Alpha, f.alpha, f.instrument = nil, nil, nil, nil
	for _, o := range f.outcomes {
		o.Picture.Data = nil
	}
}
