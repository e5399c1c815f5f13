package whittle

import (
	"math"
	"testing"
)

func exact(m Model) []Bin {
	var bins []Bin
	for f := 0.004; f < 0.5; f += 0.004 {
		gain := math.Exp(-100 * f * f)
		bins = append(bins, Bin{Frequency: f, Gain: gain, Power: gain*m.Signal(f) + m.Noise, Count: 1000 * f})
	}
	return bins
}

func TestFitRecoversAnExactSpectrumAtAnyScale(t *testing.T) {
	for _, unit := range []float64{1e-24, 1, 1e24} {
		for _, slope := range []float64{0, 1.5, 3.2} {
			want := Model{Scale: 40 * unit, Slope: slope, Noise: 0.3 * unit}
			for _, given := range []float64{0, want.Noise} {
				got := Fit(exact(want), given)
				if math.Abs(got.Scale/want.Scale-1)+math.Abs(got.Slope-slope)+math.Abs(got.Noise/want.Noise-1) > 0.01 {
					t.Errorf("got %+v, want %+v", got, want)
				}
			}
		}
	}
}

func TestNoPowerGivesTheZeroModel(t *testing.T) {
	for _, bins := range [][]Bin{nil, exact(Model{})} {
		if got := Fit(bins, 0); got != (Model{}) {
			t.Errorf("got %+v", got)
		}
	}
}
