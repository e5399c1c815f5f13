package blur

import (
	"cmp"
	"math"
	"slices"

	"github.com/plateau-recon/plateau/internal/par"
)

// A dimension is a parameter that the search varies.
type dimension struct {
	key       string
	lo, hi    float64
	precision float64 // the result is a multiple of its inverse
}

// shapes lists the dimensions of each family, of which the first is its size.
var shapes = map[*family][]dimension{
	&gaussian: {{"sigma", 0.3, 30, 100}},
	&defocus:  {{"radius", 0.7, 50, 100}},
	&motion:   {{"length", 2, 120, 10}, {"angle", 0, 180, 10}},
	&moffat:   {{"fwhm", 0.7, 60, 100}, {"beta", 1.8, 5, 10}},
}

// A search holds the best hypothesis so far in one family.
type search struct {
	*evidence
	family *family
	start  *hypothesis
	best   *hypothesis
}

// searchFamilies returns the best hypothesis of each family.
func (e *evidence) searchFamilies(sharp *hypothesis) []*hypothesis {
	pair := [2]func() []*hypothesis{
		func() []*hypothesis { return e.searchBells(sharp) },
		func() []*hypothesis { return []*hypothesis{e.searchDefocus(sharp), e.searchMotion(sharp)} },
	}
	var found [2][]*hypothesis
	par.For(2, func(i int) { found[i] = pair[i]() })
	return slices.Concat(found[:]...)
}

func (e *evidence) searchBells(sharp *hypothesis) []*hypothesis {
	g := search{evidence: e, family: &gaussian, start: sharp}
	g.scan(0.5, 1.4)
	g.refine(0.17, 4)

	m := search{evidence: e, family: &moffat, start: g.best}
	for _, width := range []float64{1.3, 1.8, 2.4} {
		m.try(width*g.best.model.values["sigma"], 3)
	}
	for _, beta := range []float64{2.2, 4} {
		m.try(m.point()[0], beta)
	}
	m.refine(0.12, 3)
	return []*hypothesis{g.best, m.best}
}

func (e *evidence) searchDefocus(sharp *hypothesis) *hypothesis {
	s := search{evidence: e, family: &defocus, start: sharp}
	s.scan(1.2, 1.14)
	s.refine(0.05, 3)
	return s.best
}

// searchMotion starts from the dips of the cepstrum, and from a few lines that
// serve where noise has hidden the zeros.
func (e *evidence) searchMotion(sharp *hypothesis) *hypothesis {
	s := search{evidence: e, family: &motion, start: sharp}
	for angle := 0.0; angle < 180; angle += 30 {
		s.try(6, angle)
	}
	angle := s.point()[1]
	for _, length := range []float64{3, 10, 16, 26} {
		s.try(length, angle)
	}
	for _, d := range e.dips(sharp, 5) {
		s.try(math.Hypot(d.x, d.y), math.Atan2(d.y, d.x)*180/math.Pi)
	}
	s.refine(min(0.1, 1/s.point()[0]), 3)
	return s.best
}

// A dip is a local minimum of the cepstrum.
type dip struct{ x, y, depth float64 }

// dips returns the n deepest.
func (e *evidence) dips(h *hypothesis, n int) []dip {
	c := e.cepstrum(h)
	at := func(x, y int) float64 { return c.At((e.rows-y)%e.rows, (x+e.cols)%e.cols) }
	var dips []dip
	for y := range (e.rows + 2) / 3 {
		for x := -e.cols / 3; x <= e.cols/3; x++ {
			v := at(x, y)
			if x*x+y*y >= 16 && (y > 0 || x > 0) && v < 0 && v <= min(at(x-1, y), at(x+1, y), at(x, y-1), at(x, y+1)) {
				dips = append(dips, dip{float64(x), float64(y), v})
			}
		}
	}
	slices.SortStableFunc(dips, func(a, b dip) int { return cmp.Compare(a.depth, b.depth) })
	return dips[:min(n, len(dips))]
}

// try weighs the blur with these parameters, and says whether it is the best.
func (s *search) try(point ...float64) bool {
	values := s.family.Defaults()
	for i, d := range shapes[s.family] {
		if d.key == angleParam.Key {
			values[d.key] = math.Remainder(point[i], 180)
		} else {
			values[d.key] = min(max(point[i], d.lo), d.hi)
		}
	}
	s.start = s.weigh(Model{s.family, values}, s.start)
	if s.best != nil && s.start.cost >= s.best.cost {
		return false
	}
	s.best = s.start
	return true
}

// point returns the parameters of the best hypothesis.
func (s *search) point() []float64 {
	var point []float64
	for _, d := range shapes[s.family] {
		point = append(point, s.best.model.values[d.key])
	}
	return point
}

// scan tries growing sizes, until they plainly wipe out detail that is there.
func (s *search) scan(size, ratio float64) {
	const hopeless = 1500
	limit := min(shapes[s.family][0].hi, float64(max(s.rows, s.cols))/8)
	for s.try(size); size*ratio < limit && s.start.cost < s.best.cost+hopeless; s.try(size) {
		size *= ratio
	}
}

// refine is a compass search, with a relative step that it halves so many times.
func (s *search) refine(step float64, halvings int) {
	const maxMoves = 6
	for range halvings + 1 {
		for i, d := range shapes[s.family] {
			move := func(by float64) bool {
				point := s.point()
				switch d.key {
				case angleParam.Key:
					point[i] += by * 180 / math.Pi
				case "beta": // wider wings go with a narrower core
					point[0], point[i] = point[0]*math.Exp(by/2), point[i]*math.Exp(2*by)
				default:
					point[i] *= math.Exp(by)
				}
				s.start = s.best
				return s.try(point...)
			}
			for _, by := range []float64{-step, step} {
				moves := 0
				for moves < maxMoves && move(by) {
					moves++
				}
				if moves > 0 {
					break
				}
			}
		}
		step /= 2
	}
}
