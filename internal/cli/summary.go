package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/plateau-recon/plateau/internal/restore"
	"github.com/plateau-recon/plateau/regularize"
)

// maxListed is the most planes whose results a summary lists one by one.
const maxListed = 4

// tell prints the warnings and the summary of a finished file.
func (j *job) tell(f *file) {
	for _, w := range j.allWarnings(f) {
		j.warn(f.input + ": " + w)
	}
	if !j.json && !j.quiet {
		fmt.Fprintf(j.stdout, "%s: %s, %s\n", printable(f.input), shape(f.data), f.data.Type)
		printLines(j.stdout, j.summary(f))
	}
}

func (j *job) allWarnings(f *file) []string {
	all := slices.Clone(f.warnings)
	for i, o := range f.outcomes {
		for _, w := range o.Warnings {
			all = append(all, j.planeName(f, i)+w)
		}
	}
	if more := len(all) - 3*maxListed; more > 1 {
		all = append(all[:3*maxListed], fmt.Sprintf("and %d more warnings, which --json lists", more))
	}
	return all
}

func (j *job) summary(f *file) []line {
	lines := append(slices.Concat(f.facts, j.modelLines()), line{"method", f.outcomes[0].Method})
	for i, o := range f.outcomes[:min(len(f.outcomes), maxListed)] {
		for _, l := range j.outcomeLines(o) {
			lines = append(lines, line{l.label, j.planeName(f, i) + l.text})
		}
	}
	if more := len(f.outcomes) - maxListed; more > 0 {
		lines = append(lines, linef("", "and %s, which --json lists", plural(more, "more plane")))
	}
	return append(lines, linef("result", "%s (%s)", f.output, f.stored))
}

// planeName returns a prefix that tells plane i from the others of its file.
func (j *job) planeName(f *file, i int) string {
	var parts []string
	page, channel := f.place(i)
	if f.pages() > 1 {
		parts = append(parts, fmt.Sprintf("%s %d", j.subject.traits().page, f.firstPage+page))
	}
	if f.data.Channels > 1 {
		parts = append(parts, channelNames[channel])
	}
	if parts == nil {
		return ""
	}
	return strings.Join(parts, ", ") + ": "
}

func (j *job) outcomeLines(o *restore.Outcome) []line {
	var lines []line
	if o.Reason != "direct" {
		lines = append(lines, linef("noise", "sigma %.4g (%s)", o.Sigma, j.noiseSource()))
		lines = append(append(lines, j.weightLines(o)...), line{"stop", j.stopText(o)})
	}
	if estimates := o.History.EstimatedErrors(); len(estimates) > 1 {
		lines = append(lines, linef("", "estimated flat region %s; %s", regionText(estimates.FlatRegion(j.options.FlatTol)), discrepancyText(o)))
	}
	if e := o.Final().RelativeError; !math.IsNaN(e) {
		lines = append(lines, linef("truth", "relative error %.4f, ISNR %.2f dB over %s",
			e, regularize.ISNR(o.BaselineError, e), j.subject.traits().baseline))
	}
	if errors := o.History.Errors(); len(errors) > 1 {
		r := errors.FlatRegion(j.options.FlatTol)
		lines = append(lines, linef("", "least error %.4f at iteration %d; flat %s", errors[r.Best], r.Best, regionText(r)))
	}
	return lines
}

func (j *job) stopText(o *restore.Outcome) string {
	last := len(o.History) - 1
	switch o.Reason {
	case regularize.Interrupted.String():
		return fmt.Sprintf("interrupted after %s; the best was iteration %d", plural(last, "iteration"), o.K)
	case "no_data":
		return "there are no data"
	case regularize.Converged.String():
		return fmt.Sprintf("iteration %d; the minimum was reached at %d", o.K, last)
	case regularize.MaxIterations.String():
		return fmt.Sprintf("iteration %d; the run ended at --max-iter %d", o.K, last)
	}
	return fmt.Sprintf("iteration %d, %s (--stop %s)", o.K, j.options.Stop.Summary, o.Reason)
}

func discrepancyText(o *restore.Outcome) string {
	if k, met := o.History.Discrepancy(o.Bound); met {
		return fmt.Sprintf("discrepancy met at %d", k)
	}
	return "discrepancy not met"
}

func regionText(r regularize.Region) string {
	if r.Open {
		return fmt.Sprintf("from %d to the end of the run at %d", r.First, r.Last)
	}
	return fmt.Sprintf("from %d to %d", r.First, r.Last)
}

func (j *job) noiseSource() string {
	if j.options.Noise.Given() {
		return "given"
	}
	return "estimated"
}
