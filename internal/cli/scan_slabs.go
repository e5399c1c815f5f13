package cli

import (
	"sync"

	"github.com/plateau-recon/plateau/images"
)

// slabs reads the slices of a stack of projections. A slice has a row in every
// page, so many neighbouring ones are read together.
type slabs struct {
	*stack
	size int // slices in a slab

	mu     sync.Mutex
	recent [2]slab // workers are on either side of a boundary for a while
}

type slab struct {
	lo, hi   int
	channels []images.Plane // as tall gives them
}

// slice returns the rows of one slice, for each channel. A stray one, away from
// the others, is read by itself.
func (s *slabs) slice(n int, stray bool) ([]images.Plane, error) {
	if stray && s.size < s.Rows {
		return s.tall(s.everyPage(), n, n+1)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.recent[0].has(n) {
		s.recent[0], s.recent[1] = s.recent[1], s.recent[0]
	}
	if !s.recent[0].has(n) {
		lo := n - n%s.size
		hi := min(lo+s.size, s.Rows)
		s.recent[0] = slab{}
		channels, err := s.tall(s.everyPage(), lo, hi)
		if err != nil {
			return nil, err
		}
		s.recent[0] = slab{lo, hi, channels}
	}
	held := s.recent[0]
	planes := make([]images.Plane, s.Channels)
	for channel := range planes {
		planes[channel] = images.NewPlane(s.Pages, s.Cols)
		for page := range s.Pages {
			copy(planes[channel].Row(page), held.channels[channel].Row(page*(held.hi-held.lo)+n-held.lo))
		}
	}
	return planes, nil
}

func (s slab) has(n int) bool { return n >= s.lo && n < s.hi }
