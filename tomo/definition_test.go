package tomo_test

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/plateau-recon/plateau/tomo"
)

// denseMatrix builds a projector's matrix entry by entry from its definition.
func denseMatrix(g tomo.Geometry, m tomo.Model) *mat.Dense {
	weight := map[tomo.Model]func(x, y, cos, sin, t float64) float64{tomo.Linear: joseph, tomo.Line: chord}[m]
	a := mat.NewDense(len(g.Angles)*g.Detectors, g.Size*g.Size, nil)
	for view, angle := range g.Angles {
		sin, cos := math.Sincos(angle)
		if math.Abs(sin*cos) < 1e-14 {
			sin, cos = math.Round(sin), math.Round(cos)
		}
		for k := range g.Detectors {
			row := a.RawRowView(view*g.Detectors + k)
			for p := range row {
				x, y := pixelCentre(g.Size, p)
				row[p] = weight(x, y, cos, sin, (float64(k)-g.Center)*g.Spacing)
			}
		}
	}
	return a
}

func pixelCentre(size, index int) (x, y float64) {
	middle := float64(size-1) / 2
	return float64(index%size) - middle, middle - float64(index/size)
}

// joseph interpolates where the ray crosses the row, or column, of pixel (x, y).
func joseph(x, y, cos, sin, t float64) float64 {
	if math.Abs(sin) > math.Abs(cos) {
		x, y, cos, sin = y, x, sin, cos
	}
	return max(0, 1-math.Abs((t-y*sin)/cos-x)) / math.Abs(cos)
}

// chord clips the ray t·(cos, sin) + s·(-sin, cos) to the half-open pixel.
func chord(x, y, cos, sin, t float64) float64 {
	from, to := math.Inf(-1), math.Inf(1)
	for _, axis := range []struct{ centre, start, speed float64 }{{x, t * cos, -sin}, {y, t * sin, cos}} {
		lo, hi := axis.centre-0.5-axis.start, axis.centre+0.5-axis.start
		if axis.speed != 0 {
			from, to = max(from, min(lo/axis.speed, hi/axis.speed)), min(to, max(lo/axis.speed, hi/axis.speed))
		} else if lo > 0 || hi <= 0 {
			return 0
		}
	}
	return max(0, to-from)
}

// A disc is an object whose projections are known exactly.
type disc struct{ x, y, radius, value float64 }

// sinogram returns the disc's chords, averaged over the width of each detector.
func (d disc) sinogram(g tomo.Geometry) []float64 {
	area := func(t float64) float64 { // of the disc between its middle and t
		u := min(max(t/d.radius, -1), 1)
		return d.radius * d.radius * (u*math.Sqrt(1-u*u) + math.Asin(u))
	}
	var b []float64
	for _, angle := range g.Angles {
		for k := range g.Detectors {
			t := (float64(k)-g.Center)*g.Spacing - d.x*math.Cos(angle) - d.y*math.Sin(angle)
			b = append(b, d.value*(area(t+g.Spacing/2)-area(t-g.Spacing/2))/g.Spacing)
		}
	}
	return b
}

// image returns the disc with an edge one pixel wide.
func (d disc) image(size int) []float64 {
	image := make([]float64, size*size)
	for p := range image {
		image[p] = d.value * min(max(0.5-d.distance(size, p), 0), 1)
	}
	return image
}

// distance returns how far a pixel lies outside the disc.
func (d disc) distance(size, index int) float64 {
	x, y := pixelCentre(size, index)
	return math.Hypot(x-d.x, y-d.y) - d.radius
}

// split returns the pixels well inside the disc and those well outside it.
func (d disc) split(image []float64, size int, clearance float64) (inside, air []float64) {
	for p, v := range image {
		if r := d.distance(size, p); r < -clearance {
			inside = append(inside, v)
		} else if r > clearance {
			air = append(air, v)
		}
	}
	return inside, air
}
