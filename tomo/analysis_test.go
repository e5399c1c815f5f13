package tomo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

// A trial is a noisy scan, made on a grid twice as fine as its truth.
type trial struct {
	a     *tomo.Projector
	data  images.Plane
	truth []float64
	sigma float64
}

func newProjector(t *testing.T, g tomo.Geometry, m tomo.Model) *tomo.Projector {
	t.Helper()
	a, err := tomo.NewProjector(g, m, tomo.Double)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// newTrial scans the Shepp-Logan phantom on a background that fills the square.
func newTrial(t *testing.T, g tomo.Geometry, background, level float64) trial {
	t.Helper()
	fine := tomo.Geometry{Angles: g.Angles, Detectors: 2 * g.Detectors, Size: 2 * g.Size, Spacing: g.Spacing, Center: 2*g.Center + 0.5}
	object, rays := problems.SheppLogan(fine.Size), make([]float64, len(g.Angles)*fine.Detectors)
	c := trial{a: newProjector(t, g, tomo.Linear), data: images.NewPlane(len(g.Angles), g.Detectors), truth: make([]float64, g.Size*g.Size)}
	for at := range object.Data {
		object.Data[at] += background
		c.truth[at/fine.Size/2*g.Size+at%fine.Size/2] += object.Data[at] / 4
	}
	newProjector(t, fine, tomo.Line).Apply(rays, object.Data)
	for i, v := range rays {
		c.data.Data[i/2] += v / 4
	}
	c.data.Data, c.sigma = problems.AddNoise(c.data.Data, level, 1, 0)
	c.sigma /= math.Sqrt(float64(len(c.data.Data)))
	return c
}

// excess returns the error at the flat stop over the run's least error.
func (c trial) excess(t *testing.T, s regularize.Settings) float64 {
	t.Helper()
	s.MaxIter, s.Truth = 120, c.truth
	whole, least := c.solve(t, s), math.Inf(1)
	for _, r := range whole.History {
		least = min(least, r.RelativeError)
	}
	return whole.History[c.solveFlat(t, s).K].RelativeError / least
}

func (c trial) solveFlat(t *testing.T, s regularize.Settings) regularize.Result {
	t.Helper()
	s.Stop, s.Estimator = regularize.Flat{Tolerance: regularize.Tolerance{Relative: 0.02}}, c.a.Analyze(c.data).Estimator()
	return c.solve(t, s)
}

func (c trial) solve(t *testing.T, s regularize.Settings) regularize.Result {
	t.Helper()
	r, err := regularize.Solve(t.Context(), c.a, c.data.Data, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func evenScan(degrees float64, angles int) tomo.Geometry {
	return tomo.NewGeometry(tomo.EvenAngles(0, degrees, angles, false), 64)
}

func TestAnalysisOfGeometries(t *testing.T) {
	shuffled, offCentre, wide, dense := evenScan(180, 90), evenScan(180, 90), evenScan(180, 90), evenScan(180, 90)
	rand.New(rand.NewPCG(1, 2)).Shuffle(90, func(i, j int) {
		shuffled.Angles[i], shuffled.Angles[j] = shuffled.Angles[j], shuffled.Angles[i]
	})
	offCentre.Detectors, offCentre.Center = 90, 37.25
	wide.Spacing, wide.Size = 1.5, 90
	dense.Spacing, dense.Size = 0.7, 44
	cgls, err := regularize.ParseMethod("cgls")
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]trial{
		"full":       newTrial(t, evenScan(180, 90), 0, 0.03),
		"sparse":     newTrial(t, evenScan(180, 30), 0, 0.05),
		"limited":    newTrial(t, evenScan(120, 60), 0, 0.03),
		"full turn":  newTrial(t, evenScan(360, 120), 0, 0.03),
		"shuffled":   newTrial(t, shuffled, 0, 0.03),
		"off centre": newTrial(t, offCentre, 0, 0.03),
		"wide rays":  newTrial(t, wide, 0, 0.03),
		"dense rays": newTrial(t, dense, 0, 0.03),
		"square":     newTrial(t, evenScan(180, 90), 0.3, 0.02),
	} {
		t.Run(name, func(t *testing.T) {
			if n := c.a.Analyze(c.data); math.Abs(n.Sigma/c.sigma-1) > 0.06 || n.Coloured {
				t.Errorf("sigma is %g and coloured %v, but the noise is white with %g", n.Sigma, n.Coloured, c.sigma)
			}
			for _, s := range []regularize.Settings{{}, {Method: cgls}} {
				if excess := c.excess(t, s); excess > 1.05 {
					t.Errorf("%v stops at %.3f times its least error", s.Method, excess)
				}
			}
		})
	}
}

func TestAnalysisWithWarmStart(t *testing.T) {
	c := newTrial(t, evenScan(180, 90), 0, 0.03)
	for _, head := range []int{3, 10, 20, 60} {
		start := c.solve(t, regularize.Settings{MaxIter: head}).X
		if excess := c.excess(t, regularize.Settings{Start: start}); excess > 1.06 {
			t.Errorf("from iterate %d, the stop is at %.3f times the least error", head, excess)
		}
	}
}

func TestAnalysisWithoutNoise(t *testing.T) {
	if excess := newTrial(t, evenScan(180, 90), 0, 0).excess(t, regularize.Settings{}); excess > 1.05 {
		t.Errorf("the stop is at %.3f times the least error", excess)
	}
}

func TestAnalysisFindsColour(t *testing.T) {
	c := newTrial(t, evenScan(180, 90), 0, 0)
	rng, last := rand.New(rand.NewPCG(1, 3)), 0.0
	for i := range c.data.Data {
		last = 0.6*last + 0.4*rng.NormFloat64()
		c.data.Data[i] += last
	}
	if !c.a.Analyze(c.data).Coloured {
		t.Error("noise that neighbours share passes for white")
	}
}

func TestAnalysisIgnoresUnits(t *testing.T) {
	c := newTrial(t, evenScan(180, 40), 0, 0.03)
	sigma, k := c.a.Analyze(c.data).Sigma, c.solveFlat(t, regularize.Settings{}).K
	for i := range c.data.Data {
		c.data.Data[i] *= 0x1p-100
	}
	if got := c.a.Analyze(c.data).Sigma * 0x1p100; math.Abs(got/sigma-1) > 1e-9 {
		t.Errorf("sigma went from %g to %g", sigma, got)
	}
	if got := c.solveFlat(t, regularize.Settings{}).K; got != k {
		t.Errorf("the stop went from %d to %d", k, got)
	}
}

func TestAnalysisOfDegenerateSinograms(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {3, 4}, {5, 5}, {20, 16}} {
		for name, value := range map[string]func(int) float64{
			"zero":     func(int) float64 { return 0 },
			"constant": func(int) float64 { return 3 },
			"uneven":   func(i int) float64 { return math.Sin(float64(i * i)) },
		} {
			t.Run(fmt.Sprint(name, shape), func(t *testing.T) {
				g := tomo.NewGeometry(tomo.EvenAngles(0, 180, shape[0], false), shape[1])
				c := trial{a: newProjector(t, g, tomo.Linear), data: images.NewPlane(shape[0], shape[1])}
				for i := range c.data.Data {
					c.data.Data[i] = value(i)
				}
				r := c.solveFlat(t, regularize.Settings{})
				sum := c.a.Analyze(c.data).Norm
				for _, record := range r.History {
					sum += record.EstimatedError
				}
				if math.IsNaN(sum-sum) || r.Reason == regularize.MaxIterations {
					t.Errorf("the estimates sum to %g, and the run ended by %v", sum, r.Reason)
				}
				if name == "constant" && r.K == 0 {
					t.Error("the stop kept the zero start")
				}
			})
		}
	}
}

func BenchmarkAnalyze(b *testing.B) {
	a, err := tomo.NewProjector(tomo.NewGeometry(tomo.EvenAngles(0, 180, 1500, false), 2048), tomo.Linear, tomo.Single)
	if err != nil {
		b.Fatal(err)
	}
	s, rng := images.NewPlane(1500, 2048), rand.New(rand.NewPCG(1, 4))
	for i := range s.Data {
		s.Data[i] = rng.NormFloat64()
	}
	b.ReportAllocs()
	for b.Loop() {
		a.Analyze(s)
	}
}
