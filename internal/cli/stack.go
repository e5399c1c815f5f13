package cli

import (
	"fmt"
	"image"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
)

// A stack is an image file that is read piece by piece. Its Array has no samples.
type stack struct {
	images.Array
	flag, path string // the flag is empty for an input
	file       *imageio.File
	turned     bool // rows and columns are exchanged
}

// openStack returns nil for an empty path.
func openStack(flag, path string) (*stack, error) {
	if path == "" {
		return nil, nil
	}
	s := &stack{flag: flag, path: path}
	var err error
	if s.file, err = imageio.Open(path); err != nil {
		return nil, s.explain(err)
	}
	s.Array = s.file.Header()
	return s, nil
}

func (s *stack) explain(err error) error {
	if s.flag == "" {
		return err
	}
	return fmt.Errorf("%s: %w", s.flag, err)
}

func (s *stack) close() {
	if s != nil {
		_ = s.file.Close() // it was only read
	}
}

// transposed returns a view with rows and columns exchanged.
func (s stack) transposed() *stack {
	s.Rows, s.Cols, s.turned = s.Cols, s.Rows, !s.turned
	s.PixelSize.X, s.PixelSize.Y = s.PixelSize.Y, s.PixelSize.X
	return &s
}

func (s *stack) bounds() image.Rectangle { return image.Rect(0, 0, s.Cols, s.Rows) }

// planes returns a part of each channel of a page. A single page serves for all.
func (s *stack) planes(page int, r image.Rectangle) ([]images.Plane, error) {
	width := s.Cols
	if s.turned {
		r, width = image.Rect(r.Min.Y, r.Min.X, r.Max.Y, r.Max.X), s.Rows
	}
	// Whole rows are read, so a narrow part is taken in bands.
	band := r.Dy()
	if r.Dx() < width {
		band = max(1<<18/width, 1)
	}
	planes := make([]images.Plane, s.Channels)
	for lo := r.Min.Y; lo < r.Max.Y; lo += band {
		rows, err := s.file.ReadRows(page%s.Pages, lo, min(lo+band, r.Max.Y))
		if err != nil {
			return nil, s.explain(err)
		}
		for channel := range planes {
			planes[channel] = pasted(planes[channel], rows.Plane(0, channel), r, lo)
		}
	}
	for channel := 0; s.turned && channel < len(planes); channel++ {
		planes[channel] = planes[channel].Transpose()
	}
	return planes, nil
}

// pasted puts the band that starts at row lo into part, which is r and may be
// without samples as yet.
func pasted(part, band images.Plane, r image.Rectangle, lo int) images.Plane {
	if band.Rows == r.Dy() && band.Cols == r.Dx() {
		return band
	}
	if part.Data == nil {
		part = images.NewPlane(r.Dy(), r.Dx())
	}
	for i := range band.Rows {
		copy(part.Row(lo-r.Min.Y+i), band.Row(i)[r.Min.X:])
	}
	return part
}

func (s *stack) everyPage() []int { return spread(s.Pages, s.Pages) }

// tall returns, for each channel, a band of rows from each of the pages, one below
// the other.
func (s *stack) tall(pages []int, lo, hi int) ([]images.Plane, error) {
	tall := make([]images.Plane, s.Channels)
	for channel := range tall {
		tall[channel] = images.NewPlane(len(pages)*(hi-lo), s.Cols)
	}
	for i, page := range pages {
		planes, err := s.planes(page, image.Rect(0, lo, s.Cols, hi))
		if err != nil {
			return nil, err
		}
		for channel, p := range planes {
			copy(tall[channel].Data[i*len(p.Data):], p.Data)
		}
	}
	return tall, nil
}
