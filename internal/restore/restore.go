package restore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
)

// A Task is one plane to restore. Planes without samples are absent.
type Task struct {
	Instrument Instrument
	Data       images.Plane
	Screen     Screen
	Guess      images.Plane // where to start
	Truth      images.Plane // to measure against; it steers nothing
	Observer   regularize.Observer
}

// An Outcome is a restored plane, and how it came about.
type Outcome struct {
	Picture images.Plane
	Method  string
	K       int // the iterate that Picture is
	// Reason is the name of the stopping rule if that was met, "direct" for a
	// method without iterations, and else a regularize.Reason.
	Reason  string
	History regularize.History

	Sigma float64 // of the noise, given or estimated
	Bound float64 // on the residual norm, for the discrepancy principle
	// Lambda is the weight of the prior, and Gain that of photon noise, if used.
	Lambda, Gain float64
	// BaselineError is the relative error of the instrument's baseline, or NaN
	// without a truth.
	BaselineError float64
	Warnings      []string

	stopWarnings []string // those of them that are about the stop
}

// Final returns the record of the picture.
func (o *Outcome) Final() regularize.Record { return o.History[o.K] }

func (o *Outcome) warn(format string, args ...any) {
	o.Warnings = append(o.Warnings, fmt.Sprintf(format, args...))
}

// ErrNoData says that every sample of a plane is left out.
var ErrNoData = errors.New("it has no valid sample")

// noData is the reason of a blank outcome.
const noData = "no_data"

// Blank returns zeros in place of a plane without data.
func Blank(in Instrument, o Options) *Outcome {
	unknown := math.NaN()
	return &Outcome{
		Picture: images.NewPlane(in.Shape()), Method: cmp.Or(o.Direct, o.Method.String()), Reason: noData, BaselineError: unknown,
		History:  regularize.History{{EstimatedError: unknown, RelativeError: unknown}},
		Warnings: []string{ErrNoData.Error() + ", and is left at zero"},
	}
}

// Restore solves a task. If ctx is cancelled, the outcome holds the best picture
// so far, and the error is nil.
func Restore(ctx context.Context, t Task, o Options) (*Outcome, error) {
	if o.Shared != nil {
		o = o.Shared.apply(o)
	}
	data := t.Screen.apply(t.Data)
	valid := float64(len(t.Data.Data) - data.left)
	if valid == 0 {
		return nil, fmt.Errorf("%w; %s", ErrNoData, data.note)
	}
	t.Data = data.filled
	if c, ok := t.Instrument.(camera); ok && data.left > 0 {
		t.Data = c.refilled(ctx, data)
	}

	// A given noise sets the discrepancy bound alone. The error estimate is the
	// safeguard against a wrong one, and so does not use it.
	analysis := t.Instrument.Analyze(t.Data)
	out := &Outcome{Sigma: analysis.Sigma * math.Sqrt(float64(len(t.Data.Data))/valid), Bound: o.Tau * analysis.Norm, BaselineError: math.NaN()}
	if o.Noise.Given() {
		out.Sigma = o.Noise.sigma(t.Data.Data, valid)
		out.Bound = o.Tau * out.Sigma * math.Sqrt(valid)
	}
	if data.note != "" {
		out.warn("%s", data.note)
	}
	if t.Truth.Data != nil {
		out.BaselineError = images.RelativeError(t.Instrument.Baseline(t.Data), t.Truth)
	}
	if o.Direct != "" {
		out.takeBaseline(t, o.Direct, "direct")
		return out, nil
	}

	p := Problem{
		A: t.Instrument.Operator(), B: data.measured.Data, Grid: t.Instrument.Grid(), Sigma: out.Sigma,
		Baseline: func() images.Plane { return t.Instrument.Baseline(t.Data) },
	}
	if o.Model.Likelihood.Name == Transmission {
		p = p.weighByTransmission(t.Data.Data)
	}
	return out, out.iterate(ctx, t, p, analysis, o, data.left > 0)
}

// iterate runs the solver, and fills in the outcome.
func (o *Outcome) iterate(ctx context.Context, t Task, p Problem, analysis Analysis, options Options, gaps bool) error {
	estimated := options.Model.Filters(options.Method) && (options.Curves || options.Stop.estimates)
	stop := options.Stop.rule(stopInput{t.Data, o.Bound, options.FlatTol, cmp.Or(analysis.Sigma, o.Sigma), estimated})
	s := regularize.Settings{Method: options.Method, MaxIter: options.MaxIter, Start: t.start(gaps), Stop: stop}
	rough, err := options.Model.Apply(ctx, p, &s)
	if err != nil {
		return err
	}
	if rough != nil {
		s.Start, t.Guess = rough, t.Instrument.Picture(rough)
	}
	if s.SolutionNorms, s.Observer = options.Curves, t.Observer; estimated {
		s.Estimator = analysis.Estimator()
	}
	if t.Truth.Data != nil {
		s.Truth = t.Instrument.Unknowns(t.Truth)
	}
	result, err := regularize.Solve(ctx, p.A, p.B, s)
	if err != nil && result.Reason != regularize.Interrupted {
		return err
	}
	o.Picture, o.Method = t.Instrument.Picture(result.X), options.Method.String()
	o.K, o.Reason, o.History, o.Lambda = result.K, result.Reason.String(), result.History, s.Lambda
	if s.Poisson != nil {
		o.Gain = s.Poisson.Gain
	}
	if options.Shared != nil {
		o.Reason = options.Shared.Reason
		return nil
	}
	before := len(o.Warnings)
	o.doubtNoise(analysis, options)
	o.doubtModel(t.Data, s)
	if m, ok := stop.(*minimum); ok && result.Reason == regularize.MaxIterations && m.level() {
		result.Reason, o.Reason = regularize.Converged, regularize.Converged.String() // only the last digits were left
	}
	o.explain(t, options, result.Reason)
	o.stopWarnings = o.Warnings[before:]
	return nil
}

// start returns x_0. From zero, a gap that is wider than the blur would stay black.
func (t Task) start(gaps bool) []float64 {
	if c, ok := t.Instrument.(camera); ok && gaps && t.Guess.Data == nil {
		t.Guess = c.smoothed(t.Data)
	}
	return t.Instrument.Start(t.Data, t.Guess)
}

// explain names the reason for the stop, and warns where it is no good one.
func (o *Outcome) explain(t Task, options Options, reason regularize.Reason) {
	last := len(o.History) - 1
	switch {
	case reason == regularize.Interrupted && o.K == 0 && t.Guess.Data == nil:
		o.takeBaseline(t, o.Method, o.Reason)
		o.warn("interrupted before the first iteration: the result is not restored")
	case reason == regularize.Stopped:
		o.Reason = options.Stop.Name
		if o.K == 0 && t.Guess.Data != nil {
			o.warn("the start was not improved on")
		} else if o.K == 0 && o.Bound > 0 {
			o.warn("the start was not improved on: the data hold little but noise of sigma %.4g", o.Sigma)
		}
	case reason == regularize.Converged && o.K < last && options.Stop.Name == "gcv":
		o.Reason = options.Stop.Name // the minimum cut short only the look beyond the best iterate
	case reason != regularize.MaxIterations || options.Stop.Name == "none":
	case options.Stop.Name == "converged":
		o.warn("the minimum was not quite reached in %d iterations", last)
	case o.K >= last*9/10:
		o.warn("the %s stop was never met in %d iterations, and the result was still improving", options.Stop.Name, last)
	case options.Stop.Name == "discrepancy":
		o.warn("the discrepancy stop was never met in %d iterations: returned iterate %d, which is estimated to be the best", last, o.K)
	default:
		o.Reason = options.Stop.Name // the limit cut short only the look beyond the best iterate
	}
}

// takeBaseline makes the instrument's baseline the result.
func (o *Outcome) takeBaseline(t Task, method, reason string) {
	o.Picture, o.Method, o.Reason = t.Instrument.Baseline(t.Data), method, reason
	o.History = regularize.History{{
		ResidualNorm:   norm(Residual(t.Instrument, t.Data, o.Picture).Data),
		SolutionNorm:   norm(o.Picture.Data),
		EstimatedError: math.NaN(),
		RelativeError:  o.BaselineError,
	}}
}
