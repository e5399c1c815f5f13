package restore

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/regularize"
)

// doubtNoise warns where the data contradict what the stop assumes.
func (o *Outcome) doubtNoise(found Analysis, options Options) {
	switch {
	case options.Stop.Name == "none":
	case found.Coloured && options.Stop.Name == "flat":
		o.warn("the noise is not white (compressed or processed data, or a model that does not fit): the stop errs on the early side")
	case found.Coloured && !options.Model.Filters(options.Method):
		o.warn("the noise is not white (compressed or processed data, or a model that does not fit): the result may be smoothed too little")
	case found.Coloured:
		o.warn("the noise is not white (compressed or processed data, or a model that does not fit): the %s stop may be late, and flat is safer",
			options.Stop.Name)
	case options.Stop.Name == "discrepancy" && found.Sigma > 0 && math.Abs(math.Log2(o.Sigma/found.Sigma)) > 1:
		o.warn("the given noise has sigma %.4g, but the data suggest %.4g", o.Sigma, found.Sigma)
	}
}

// doubtModel warns where a background or a bound seems to be in other units than
// the data. A picture may well be mostly zero, but seldom mostly any other bound.
func (o *Outcome) doubtModel(data images.Plane, s regularize.Settings) {
	if p := s.Poisson; p != nil && p.Background > 0 {
		if mean := stat.Mean(data.Data, nil); p.Background > 1.1*mean {
			o.warn("the background, %g, is above the mean of the data, %.4g, and swallows the signal: check --likelihood", p.Background, mean)
		}
	}
	if s.Bounds == nil {
		return
	}
	held := floats.Count(func(v float64) bool { return v != 0 && (v <= s.Bounds.Lo || v >= s.Bounds.Hi) }, o.Picture.Data)
	if share := float64(held) / float64(len(o.Picture.Data)); share > 0.8 {
		o.warn("%.0f%% of the result lies at a bound: check that --bounds is in the result's units", 100*share)
	}
}
