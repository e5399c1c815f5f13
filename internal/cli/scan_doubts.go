package cli

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/moments"
	"github.com/plateau-recon/plateau/tomo"
)

// doubtValues warns where a typical sinogram does not hold line integrals.
func (s *scan) doubtValues(p images.Plane) []string {
	const brighter = 1.15
	switch {
	case !s.log && tomo.LooksLikeTransmission(p):
		return []string{"the data look like transmission, being brightest at the sides: if they are counts, add --log or --flats"}
	case !s.log:
	case s.flats.stack != nil:
		if beam := clearestBeam(p); beam > brighter {
			return []string{fmt.Sprintf("the beam is up to %.2g times as bright as in the flats, so values are too low: give flats of the same exposure, or --log alone", beam)}
		}
	case -floats.Min(p.Data) > floats.Max(p.Data) && stat.Mean(p.Data, nil) < -0.1:
		return []string{"the data are darkest at the sides: if they are line integrals already, leave out --log"}
	case tomo.SidesAreShaded(p):
		return []string{"the object covers both sides of the detector, so the open beam is unknown and values are too low: give --flats"}
	}
	return nil
}

// clearestBeam returns the mean transmission that a twentieth of the detectors reach.
func clearestBeam(p images.Plane) float64 {
	means := make([]float64, p.Cols)
	for i := range p.Rows {
		floats.AddScaled(means, 1/float64(p.Rows), p.Row(i))
	}
	slices.Sort(means)
	return math.Exp(-means[len(means)/20])
}

// doubtAngles warns where a usual mistake would explain a sinogram far better.
func (s *scan) doubtAngles(angles []float64, p images.Plane) []string {
	const fewest, plain, better = 24, 0.003, 4
	if min(p.Rows, p.Cols) < fewest {
		return nil
	}
	m := moments.Of(p)
	given := m.Misfit(angles)
	if !(given > plain) {
		return nil
	}
	drifts := m.Drift() > given // a beam that changes moves all moments
	for _, factor := range []float64{2, 0.5} {
		if other := floats.ScaleTo(slices.Clone(angles), factor, angles); !drifts && better*m.Misfit(other) < given {
			arc := (floats.Max(other) - floats.Min(other)) / degree
			return []string{fmt.Sprintf("the data look like a scan over about %.0f degrees: check --angles", 10*math.Round(arc/10))}
		}
	}
	if !s.projections && given > 10*plain && better*moments.Of(p.Transpose()).Misfit(tomo.EvenAngles(0, 180, p.Cols, false)) < given {
		return []string{"the data look like a sinogram with its rows and columns exchanged: add or drop --transpose"}
	}
	return nil
}

// doubtCenter warns where an axis that was given cannot be right.
func doubtCenter(g tomo.Geometry, p images.Plane) []string {
	const near = 3 // pixels; whoever gives the axis may well know it better
	if g.Center < -0.5 || g.Center > float64(g.Detectors)-0.5 {
		return []string{fmt.Sprintf("--center %g lies off the detector, which runs from 0 to %d", g.Center, g.Detectors-1)}
	}
	if a := tomo.FindAxis(g.Angles, p); a.Sure() && math.Abs(a.Center-g.Center) > near {
		return []string{fmt.Sprintf("--center is %g, but the data show the axis at %.1f", g.Center, a.Center)}
	}
	return nil
}

// halfAcquisition says whether a full turn sees a wide object one half at a time.
func halfAcquisition(g tomo.Geometry, shadow tomo.Shadow) bool {
	width := float64(g.Detectors - 1)
	return shadow.Overflows && math.Abs(g.Center-width/2) > width/5 && floats.Max(g.Angles)-floats.Min(g.Angles) > 270*degree
}
