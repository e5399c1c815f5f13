package restore

import (
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/spec"
	"github.com/plateau-recon/plateau/regularize"
)

// A Stop is a stopping rule by name.
type Stop struct {
	spec.Kind
	// estimates says that the rule reads the estimated error.
	estimates bool
	rule      func(stopInput) regularize.StopRule
}

type stopInput struct {
	data      images.Plane
	bound     float64
	tolerance regularize.Tolerance
}

// Stops lists the stopping rules. The summary of each completes "stopped ...".
var Stops = []Stop{
	{spec.Kind{Name: "flat", Summary: "at the bottom of the estimated error curve"}, true,
		func(in stopInput) regularize.StopRule { return regularize.Flat{Tolerance: in.tolerance} }},
	{spec.Kind{Name: "discrepancy", Summary: "where the residual falls to the noise"}, true,
		func(in stopInput) regularize.StopRule { return regularize.Discrepancy{Bound: in.bound} }},
	{spec.Kind{Name: "gcv", Summary: "where generalised cross-validation is best"}, false,
		func(stopInput) regularize.StopRule { return regularize.GCV{} }},
	{spec.Kind{Name: "lcurve", Summary: "at the corner of the L-curve"}, false,
		func(stopInput) regularize.StopRule { return regularize.LCurve{} }},
	{spec.Kind{Name: "ncp", Summary: "where the residual is most like white noise"}, false,
		func(in stopInput) regularize.StopRule { return regularize.NewNCP(in.data.Rows, in.data.Cols) }},
	{spec.Kind{Name: "none", Summary: "at the iteration limit"}, false,
		func(stopInput) regularize.StopRule { return regularize.NoStop{} }},
}

// ParseStop returns the rule of that name.
func ParseStop(text string) (Stop, error) {
	stop, _, err := spec.Parse("stopping rule", Stops, text)
	return stop, err
}

// DefaultStop returns the rule to use where none is named: the discrepancy if the
// noise is known, and else flat.
func DefaultStop(n Noise) Stop {
	if n.Given() {
		return Stops[1]
	}
	return Stops[0]
}
