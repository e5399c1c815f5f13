package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/tomo"
)

// A scan is one input, seen as slices.
type scan struct {
	*scanChoice
	data           *images.Array
	angles, slices int // how many
}

func (c *scanChoice) open(data *images.Array) (*scan, error) {
	if c.transpose {
		data = transposed(data)
	}
	s := &scan{scanChoice: c, data: data, angles: data.Rows, slices: data.Pages}
	if c.projections {
		if s.angles, s.slices = data.Pages, data.Rows; s.angles == 1 {
			return nil, errors.New("it is a single picture, and --projections needs one for each angle: give a stack or a folder, or drop the flag for a sinogram")
		}
	}
	return s, cmp.Or(s.checkFrames(c.flats), s.checkFrames(c.darks), s.checkMask())
}

// checkFrames wants flats or darks laid out like the data, with frames for angles.
func (s *scan) checkFrames(f sideFile) error {
	switch {
	case f.Array == nil:
	case s.projections && (f.Rows != s.data.Rows || f.Cols != s.data.Cols):
		return fmt.Errorf("its projections are %d x %d, but %s %s is %s: give frames of the same detector",
			s.data.Rows, s.data.Cols, f.flag, f.path, shape(f.Array))
	case !s.projections && (f.Cols != s.data.Cols || f.Pages != 1 && f.Pages != s.slices):
		return fmt.Errorf("%s %s is %s: give rows of %d values, on one page or one for each slice, or add --projections",
			f.flag, f.path, shape(f.Array), s.data.Cols)
	}
	return nil
}

func (s *scan) checkMask() error {
	if m := s.mask; m.Array != nil && (m.Rows != s.data.Rows || m.Cols != s.data.Cols || m.Pages != 1 && m.Pages != s.data.Pages) {
		return fmt.Errorf("it is %s, but --mask %s is %s: give the shape of one page, or of all", shape(s.data), m.path, shape(m.Array))
	}
	return nil
}

// A rawSlice is all that the files hold of one slice. Planes without samples are
// absent. A mask of one row serves every angle.
type rawSlice struct{ samples, flats, darks, mask images.Plane }

func (s *scan) raw(slice, channel int) rawSlice {
	rowsOf := func(a *images.Array) images.Plane {
		if a == nil {
			return images.Plane{}
		}
		if !s.projections {
			return a.Plane(slice%a.Pages, channel%a.Channels)
		}
		rows := images.NewPlane(a.Pages, a.Cols)
		for page := range a.Pages {
			copy(rows.Row(page), a.Plane(page, channel%a.Channels).Row(slice))
		}
		return rows
	}
	return rawSlice{rowsOf(s.data), rowsOf(s.flats.Array), rowsOf(s.darks.Array), rowsOf(s.mask.Array)}
}

// sinogram returns the line integrals of one slice, with NaN for what is to be
// left out. It depends on no other slice, and leaves raw as it is.
func (c *scanChoice) sinogram(raw rawSlice, stored images.SampleType) (images.Plane, tomo.Repairs) {
	p := raw.samples.Crop(0, 0, raw.samples.Rows, raw.samples.Cols)
	if raw.mask.Data != nil {
		for at := range p.Data {
			if raw.mask.Data[at%len(raw.mask.Data)] != 0 {
				p.Data[at] = math.NaN()
			}
		}
	}
	var repairs tomo.Repairs
	if c.log {
		p, repairs = raw.calibration(stored).Attenuation(p)
	}
	if c.stripes {
		tomo.RemoveStripes(p)
	}
	tomo.BridgeColumns(p)
	return p, repairs
}

func (raw rawSlice) calibration(stored images.SampleType) (c tomo.Calibration) {
	if raw.flats.Data != nil {
		c.Flat = tomo.CombineFrames(raw.flats)
	}
	if raw.darks.Data != nil {
		c.Dark = tomo.CombineFrames(raw.darks)
	}
	if stored.Integer() {
		_, c.Saturation = stored.Range()
	}
	return c
}

// sinograms returns a page for each slice of a range, and the repairs of them all.
func (s *scan) sinograms(r sliceRange) (*images.Array, tomo.Repairs) {
	out := images.NewArray(r.hi-r.lo, s.data.Channels, s.angles, s.data.Cols)
	out.Type = s.data.Type
	var total tomo.Repairs
	for page := range out.Pages {
		for channel := range out.Channels {
			p, n := s.sinogram(s.raw(r.lo+page, channel), s.data.Type)
			copy(out.Plane(page, channel).Data, p.Data)
			total = tomo.Repairs{Dead: total.Dead + n.Dead, Dark: total.Dark + n.Dark, Saturated: total.Saturated + n.Saturated}
		}
	}
	return out, total
}

func transposed(a *images.Array) *images.Array {
	out := images.NewArray(a.Pages, a.Channels, a.Cols, a.Rows)
	out.Type, out.PixelSize = a.Type, images.PixelSize{X: a.PixelSize.Y, Y: a.PixelSize.X, Z: a.PixelSize.Z}
	for page := range a.Pages {
		for channel := range a.Channels {
			copy(out.Plane(page, channel).Data, a.Plane(page, channel).Transpose().Data)
		}
	}
	return out
}
