package whittle

import "math"

// A Binner gathers periodogram values into bins of like frequency and gain,
// which makes a fit cheap. The zero value is empty.
type Binner struct {
	sums [rings][gainLevels]Bin
}

const (
	rings      = 32
	gainLevels = 48
)

// Add counts one value, at a frequency below 1.
func (b *Binner) Add(frequency, gain, power float64) {
	// The exponent of a float is its logarithm, nearly enough to sort by.
	const one = 1023
	level := min(max(one-int(math.Float64bits(gain)>>52), 0), gainLevels-1)
	s := &b.sums[int(math.Sqrt(frequency)*rings)][level]
	s.Frequency += frequency
	s.Gain += gain
	s.Power += power
	s.Count++
}

// Bins returns the bins that hold values.
func (b *Binner) Bins() []Bin {
	var bins []Bin
	for i := range b.sums {
		for _, s := range b.sums[i] {
			if n := s.Count; n > 0 {
				bins = append(bins, Bin{s.Frequency / n, s.Gain / n, s.Power / n, n})
			}
		}
	}
	return bins
}
