package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
	"github.com/plateau-recon/plateau/tomo"
)

// A scan is one input, seen as slices.
type scan struct {
	*scanChoice
	data           *stack
	slabs          map[*stack]*slabs // of each file, for projections
	held           int64             // bytes that they take
	angles, slices int               // how many
	extent         extent
}

func (c *scanChoice) open(data *stack) (*scan, error) {
	if c.transpose {
		data = data.transposed()
	}
	s := &scan{scanChoice: c, data: data, angles: data.Rows, slices: data.Pages}
	if c.projections {
		if s.angles, s.slices = data.Pages, data.Rows; s.angles == 1 {
			return nil, errors.New("it is a single picture, and --projections needs one for each angle: give a stack or a folder, or drop the flag for a sinogram")
		}
		if h := data.Hyperstack; 1 < h.Channels && h.Channels < data.Pages {
			return nil, fmt.Errorf("its pages alternate between %d channels, and --projections needs one for each angle: split the channels first", h.Channels)
		}
		s.planSlabs()
	}
	err := cmp.Or(s.checkFrames(c.flats), s.checkFrames(c.darks), s.checkMask())
	if err == nil {
		s.extent, err = s.findExtent()
	}
	return s, err
}

// checkFrames wants flats or darks laid out like the data, with frames for angles.
func (s *scan) checkFrames(f sideFile) error {
	switch {
	case f.stack == nil:
	case s.includes(f):
		return fmt.Errorf("it includes the frames of %s %s: choose the projections with a quoted pattern such as 'scan/tomo*'", f.flag, f.path)
	case s.projections && (f.Rows != s.data.Rows || f.Cols != s.data.Cols):
		return fmt.Errorf("its projections are %d x %d, but %s %s is %s: give frames of the same detector",
			s.data.Rows, s.data.Cols, f.flag, f.path, shape(&f.Array))
	case !s.projections && (f.Cols != s.data.Cols || f.Pages != 1 && f.Pages != s.slices):
		return fmt.Errorf("%s %s is %s: give rows of %d values, on one page or one for each slice, or add --projections",
			f.flag, f.path, shape(&f.Array), s.data.Cols)
	}
	return nil
}

// includes says whether the data are a stack of files with one of f's among them.
func (s *scan) includes(f sideFile) bool {
	if len(imageio.Files(s.data.path)) < 2 {
		return false // one file may hold both, as members
	}
	return slices.ContainsFunc(imageio.Files(f.path), newClaims([]string{s.data.path}).isInput)
}

func (s *scan) checkMask() error {
	if m := s.mask; m.stack != nil && (m.Rows != s.data.Rows || m.Cols != s.data.Cols || m.Pages != 1 && m.Pages != s.data.Pages) {
		return fmt.Errorf("it is %s, but --mask %s is %s: give the shape of one page, or of all", shape(&s.data.Array), m.path, shape(&m.Array))
	}
	return nil
}

// A rawSlice is all that the files hold of one slice. Planes without samples are
// absent. A mask of one row serves every angle.
type rawSlice struct{ samples, flats, darks, mask images.Plane }

// files returns the files in the order of a rawSlice, with nil for an absent one.
func (s *scan) files() [4]*stack {
	return [4]*stack{s.data, s.flats.stack, s.darks.stack, s.mask.stack}
}

// planSlabs lets the two slabs of each file take a quarter of the memory.
func (s *scan) planSlabs() {
	var perSlice int64
	for _, f := range s.files() {
		if f != nil {
			perSlice += 8 * int64(f.Pages*f.Channels) * int64(f.Cols)
		}
	}
	size := int(min(max(s.memory.free()/8/perSlice, 1), int64(s.slices)))
	s.slabs, s.held = map[*stack]*slabs{}, int64(min(2*size, s.slices))*perSlice
	for _, f := range s.files() {
		s.slabs[f] = &slabs{stack: f, size: size}
	}
}

// raw returns each channel of a slice.
func (s *scan) raw(slice int, stray bool) ([]rawSlice, error) {
	read := [4][]images.Plane{{{}}, {{}}, {{}}, {{}}}
	for i, f := range s.files() {
		var err error
		switch {
		case f == nil:
		case s.projections:
			read[i], err = s.slabs[f].slice(slice, stray)
		default:
			read[i], err = f.planes(slice, f.bounds())
		}
		if err != nil {
			return nil, err
		}
	}
	channels := make([]rawSlice, s.data.Channels)
	for c := range channels {
		of := func(i int) images.Plane { return read[i][c%len(read[i])] }
		channels[c] = rawSlice{of(0), of(1), of(2), of(3)}
	}
	return channels, nil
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

// sinograms returns each channel of a slice, and the repairs of them all.
func (s *scan) sinograms(slice int, stray bool) (planes []images.Plane, total tomo.Repairs, err error) {
	channels, err := s.raw(slice, stray)
	for _, raw := range channels {
		p, repairs := s.sinogram(raw, s.data.Type)
		planes, total = append(planes, p), addRepairs(total, repairs)
	}
	return planes, total, err
}

func addRepairs(a, b tomo.Repairs) tomo.Repairs {
	return tomo.Repairs{Dead: a.Dead + b.Dead, Dark: a.Dark + b.Dark, Saturated: a.Saturated + b.Saturated}
}
