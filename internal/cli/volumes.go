package cli

import "github.com/plateau-recon/plateau/images"

// volumes says how --3d divides the pages of a stack: into one volume for each
// frame and each channel of a hyperstack. The zero value is no volume.
type volumes struct {
	Count int `json:"count"`
	Depth int `json:"depth"` // pages in each
	Step  int `json:"step"`  // from one of them to the next
}

// volumesOf divides a stack. Programs often label depth as time or as channels, so
// a hyperstack without slices has its depth there.
func volumesOf(a *images.Array) volumes {
	switch h := a.Hyperstack; {
	case h.Slices > 1:
		return volumes{h.Frames * h.Channels, h.Slices, h.Channels}
	case h.Frames > 1:
		return volumes{h.Channels, h.Frames, h.Channels}
	}
	return volumes{1, a.Pages, 1}
}

func (v volumes) used() bool { return v.Count > 0 }

// pages returns the pages of a volume.
func (v volumes) pages(volume int) []int {
	pages := make([]int, v.Depth)
	for z := range pages {
		pages[z] = (volume/v.Step*v.Depth+z)*v.Step + volume%v.Step
	}
	return pages
}

// locate returns the volume of a page, and its depth in that.
func (v volumes) locate(page int) (volume, z int) {
	return page/(v.Step*v.Depth)*v.Step + page%v.Step, page / v.Step % v.Depth
}
