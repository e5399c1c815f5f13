package strip

import "math"

// The pure Go kernel keeps positions in fixed point too: integers clamp without
// a branch.
const (
	scalarBits = 48
	scalarOne  = 1 << scalarBits
)

// A scalar is a path prepared for the pure Go kernel, which takes any step and
// any reach.
type scalar[T Float] struct {
	step, reach, ramp int64
	gain              float64
	pairs             int
}

func newScalar[T Float](p Path) scalar[T] {
	fixed := func(x float64) int64 { return int64(math.Round(x * scalarOne)) }
	ramp := fixed(p.Ramp)
	return scalar[T]{fixed(p.Step), fixed(p.Reach), ramp, p.Height / float64(ramp), p.pairs()}
}

// add adds to dst[l] the value of the line at pos + l·step.
func (s *scalar[T]) add(dst, line []T, pos float64) {
	whole := math.Floor(pos)
	start := int64((pos - whole) * scalarOne)
	for pair := range s.pairs {
		s.addPair(dst, line, int(whole)-pair, 2*pair+1, start, s.reach-int64(pair)*scalarOne)
	}
}

// addPair adds the share of two samples that lie gap apart.
func (s *scalar[T]) addPair(dst, line []T, base, gap int, pos, reach int64) {
	step, ramp, gain := s.step, s.ramp, T(s.gain)
	for l := range dst {
		i, f := base+int(pos>>scalarBits), pos&(scalarOne-1)
		pos += step
		var left, right T
		if uint(i) < uint(len(line)) {
			left = line[i]
		}
		if i += gap; uint(i) < uint(len(line)) {
			right = line[i]
		}
		dst[l] += left*(gain*T(min(max(reach-f, 0), ramp))) +
			right*(gain*T(min(max(reach-scalarOne+f, 0), ramp)))
	}
}
