package tomo

import "math"

// grazes reports whether the rays of a view run almost along the pixel edges.
// The sides of Line's footprint are then so steep that rounding would decide
// which pixel a ray is in, and differently for A and Aᵀ. Such views, usually
// just those at right angles, are traced instead, in one way for both products.
func (g Geometry) grazes(v view) bool { return v.minor() < 1e-3*max(1, g.Spacing) }

// A run is a series of pixels in each of which a ray has the same length.
type run struct {
	first, stride, count int // as indices into the image
	length               float64
}

// projectTraced sets the view's row of the sinogram.
func (g Geometry) projectTraced(sinogram, image []float64, v view) {
	for ray := range g.Detectors {
		var total float64
		g.trace(v, ray, func(r run) {
			var sum float64
			for i := range r.count {
				sum += image[r.first+i*r.stride]
			}
			total += r.length * sum
		})
		sinogram[v.row*g.Detectors+ray] = total
	}
}

// backProjectTraced adds the view's row of the sinogram to the image.
func (g Geometry) backProjectTraced(image, sinogram []float64, v view) {
	for ray := range g.Detectors {
		g.trace(v, ray, func(r run) {
			share := r.length * sinogram[v.row*g.Detectors+ray]
			for i := range r.count {
				image[r.first+i*r.stride] += share
			}
		})
	}
}

// trace visits the runs of one ray.
//
// It works in a frame with its origin in the lower left corner, in which the
// ray is at u = middle + slope·(w - Size/2). That is (x, y) for (u, w), or
// (y, x) if the view is steep. A band is the pixels with one value of floor(u).
func (g Geometry) trace(v view, ray int, visit func(run)) {
	along, across, bandStride, stride := v.cos, v.sin, 1, -g.Size
	if v.steep() {
		along, across, bandStride, stride = v.sin, v.cos, -g.Size, 1
	}
	size, corner := float64(g.Size), (g.Size-1)*g.Size
	middle, slope := size/2+(float64(ray)-g.Center)*g.Spacing/along, -across/along
	drift, unit := math.Abs(slope)*size/2, 1/math.Abs(along)

	for band := max(0, math.Floor(middle-drift)); band < size && band <= middle+drift; band++ {
		from, to := 0.0, size
		if slope != 0 {
			a, b := size/2+(band-middle)/slope, size/2+(band+1-middle)/slope
			from, to = max(0, min(a, b)), min(size, max(a, b))
		}
		// A part of a pixel, whole pixels, and another part.
		for from < to {
			pixel := math.Floor(from)
			count, end := 1.0, min(to, pixel+1)
			if from == pixel && to >= end+1 {
				end = math.Floor(to)
				count = end - pixel
			}
			visit(run{corner + int(band)*bandStride + int(pixel)*stride, stride, int(count), unit * (end - from) / count})
			from = end
		}
	}
}
