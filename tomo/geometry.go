package tomo

import (
	"errors"
	"fmt"
	"math"
)

// A Geometry describes a parallel-beam scan of one slice.
type Geometry struct {
	Angles    []float64 // in radians; any order, any range, uneven, repeated
	Detectors int       // rays at each angle
	Size      int       // the image is Size x Size unit pixels, centred on the axis
	Spacing   float64   // between rays, in pixels: from 0.001 to 1000
	Center    float64   // the axis as a 0-based detector coordinate
}

const minSpacing, maxSpacing = 1e-3, 1e3

// NewGeometry returns the usual geometry: one pixel for each detector, and the
// axis in the middle.
func NewGeometry(angles []float64, detectors int) Geometry {
	return Geometry{Angles: angles, Detectors: detectors, Size: detectors, Spacing: 1, Center: float64(detectors-1) / 2}
}

// EvenAngles returns n evenly spaced angles in radians. The last is toDegrees
// if closed, and otherwise one step short of it.
func EvenAngles(fromDegrees, toDegrees float64, n int, closed bool) []float64 {
	steps := n
	if closed && n > 1 {
		steps--
	}
	angles := make([]float64, max(n, 0))
	for i := range angles {
		angles[i] = (fromDegrees + (toDegrees-fromDegrees)*float64(i)/float64(steps)) / 180 * math.Pi
	}
	return angles
}

// Validate returns the error that [NewProjector] and [FBP] would give for g.
func (g Geometry) Validate() error {
	switch {
	case len(g.Angles) == 0:
		return errors.New("the geometry has no angles: give one for each row of the sinogram")
	case g.Detectors < 1:
		return fmt.Errorf("the geometry has %d detectors: give the number of columns of the sinogram", g.Detectors)
	case g.Size < 1:
		return fmt.Errorf("the image size is %d, but must be at least 1", g.Size)
	case !(minSpacing <= g.Spacing && g.Spacing <= maxSpacing):
		return fmt.Errorf("the ray spacing is %g, but must be from %g to %g pixels", g.Spacing, minSpacing, maxSpacing)
	case !(math.Abs(g.Center-float64(g.Detectors-1)/2) <= float64(g.Detectors)/2+g.radius()):
		return fmt.Errorf("with the axis at %g no ray meets the image: give it as a detector coordinate, whose middle is %g",
			g.Center, float64(g.Detectors-1)/2)
	}
	for i, angle := range g.Angles {
		if !finite(angle) {
			return fmt.Errorf("angle %d is %g, but must be a finite number", i, angle)
		}
	}
	return nil
}

// radius returns the distance from the axis to the image's corners, in detectors.
func (g Geometry) radius() float64 { return float64(g.Size) / math.Sqrt2 / g.Spacing }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
