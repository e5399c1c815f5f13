package raster

import "github.com/plateau-recon/plateau/images"

// Hyperstack returns h if it accounts for exactly so many pages and is more
// than a run of slices, and else the zero value.
func Hyperstack(h images.Hyperstack, pages int) images.Hyperstack {
	product := float64(h.Channels) * float64(h.Slices) * float64(h.Frames)
	if min(h.Channels, h.Slices, h.Frames) < 1 || product != float64(pages) || h.Slices == pages {
		return images.Hyperstack{}
	}
	return h
}
