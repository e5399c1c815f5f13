package cli

import "fmt"

// anglesOf is forSinogram, with messages that know of projections.
func (s *scan) anglesOf(a *angleChoice, into *setup) ([]float64, error) {
	switch n := len(a.list); {
	case a.path == "" || n == s.angles:
	case n == s.slices && n > 1:
		return nil, fmt.Errorf("the %d angles of %s would match with its pages and rows exchanged: add or drop --projections", n, a.path)
	case s.projections:
		return nil, fmt.Errorf("it has %d projections, but --angles %s lists %d angles: give one for each", s.angles, a.path, n)
	}
	return a.forSinogram(s.angles, s.data.Cols, into)
}
