package raster

import "github.com/plateau-recon/plateau/images"

// Opaque returns the stored alpha of an opaque pixel.
func Opaque(t images.SampleType) float64 {
	if !t.Integer() {
		return 1
	}
	_, hi := t.Range()
	return hi
}

// Alpha returns the alpha plane of a page.
func Alpha(a *images.Array, page int) []float64 {
	size := a.Rows * a.Cols
	return a.Alpha[page*size : (page+1)*size]
}

// Planes returns the channels of a page, followed by its alpha if it has one.
func Planes(a *images.Array, page int) [][]float64 {
	var planes [][]float64
	for c := range a.Channels {
		planes = append(planes, a.Plane(page, c).Data)
	}
	if a.Alpha != nil {
		planes = append(planes, Alpha(a, page))
	}
	return planes
}

// NormalizeAlpha brings stored alpha values into [0, 1].
func NormalizeAlpha(alpha []float64, opaque float64) {
	for i, v := range alpha {
		alpha[i] = min(max(v/opaque, 0), 1)
	}
}
