package gaps

import (
	"math"
	"slices"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/fixture"
)

func ramp() images.Plane {
	p := images.NewPlane(20, 30)
	for at := range p.Data {
		p.Data[at] = float64(100 + at/30 + 2*(at%30))
	}
	return p
}

func TestFillRestoresARamp(t *testing.T) {
	p := ramp()
	for at := range p.Data {
		if i, j := at/30, at%30; i == 7 || j == 11 || i > 12 && i < 16 && j > 20 && j < 25 {
			p.Data[at] = []float64{math.NaN(), math.Inf(-1)}[at%2]
		}
	}
	missing := Count(p.Data)
	fixture.Near(t, "filled", Fill(p).Data, ramp().Data, 1e-14)
	if missing != 61 || Count(p.Data) != missing {
		t.Errorf("%d samples were missing, and %d still are in the original", missing, Count(p.Data))
	}
}

func TestFillFromOneSampleOrNone(t *testing.T) {
	p := images.Plane{Rows: 3, Cols: 4, Data: slices.Repeat([]float64{math.NaN()}, 12)}
	fixture.Near(t, "none", Fill(p).Data, make([]float64, 12), 0)
	p.Data[5] = 7
	fixture.Near(t, "one", Fill(p).Data, slices.Repeat([]float64{7}, 12), 1e-15)
}

func TestDeadPixelsAndLinesButNotDarkSky(t *testing.T) {
	p, want := ramp(), []int{65}
	for i := range p.Rows {
		want = append(want, 30*i+17, 30*i+18)
	}
	slices.Sort(want)
	for _, at := range want {
		p.Data[at] = 0
	}
	if got := Dead(p); !slices.Equal(got, want) {
		t.Errorf("found %v", got)
	}
	for at, v := range fixture.Normal(len(p.Data), 1) {
		p.Data[at] = max(v, 0)
	}
	if got := Dead(p); got != nil {
		t.Errorf("found %v in clipped noise", got)
	}
}
