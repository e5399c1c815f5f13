// Package whittle fits a model of signal and noise to a periodogram.
//
// The power at frequency f, in cycles per sample, is modelled as
//
//	gain · Scale · (f + knee)^-Slope + Noise,
//
// where gain is the instrument's known |H|². Each periodogram value is taken to
// be exponentially distributed about that mean, which is Whittle's likelihood.
package whittle

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// knee keeps the power law finite. It lies below the frequencies at which signal
// and noise compete, and so is not worth fitting.
const knee = 0.01

// maxSlope bounds the decay of a scene's own spectrum.
const maxSlope = 6

// A Bin holds the means of Count periodogram values of like frequency and gain.
type Bin struct {
	Frequency, Gain, Power, Count float64
}

// A Model is a fitted spectrum.
type Model struct {
	Scale, Slope float64
	Noise        float64 // the variance of the white noise
	// Cost is the negative log-likelihood, per periodogram value.
	Cost float64
}

// Signal returns the power of the scene, before the instrument.
func (m Model) Signal(frequency float64) float64 {
	return m.Scale * math.Pow(frequency+knee, -m.Slope)
}

// Fit returns the most likely model. If noise is positive, the variance is held
// there. Data without any power give the zero model.
func Fit(bins []Bin, noise float64) Model {
	f := fit{bins: bins, logFrequency: make([]float64, len(bins)), noiseFixed: noise > 0}
	for i, b := range bins {
		f.logFrequency[i] = math.Log(b.Frequency + knee)
		f.count += b.Count
	}
	p, ok := f.guess(noise)
	if !ok {
		return Model{Noise: noise}
	}
	p, cost := f.descend(p)
	return Model{Scale: math.Exp(p[logScale]), Slope: p[slope], Noise: math.Exp(p[logNoise]), Cost: cost}
}

const (
	logScale = iota
	slope
	logNoise
	unknowns
)

type parameters [unknowns]float64

type fit struct {
	bins         []Bin
	logFrequency []float64
	count        float64
	noiseFixed   bool
}

// guess starts from a slope of 2. The harmonic mean of the power is near its
// floor, and the scale makes the total of the whitened power come out right.
func (f *fit) guess(noise float64) (p parameters, ok bool) {
	var power, gain, inverse, count float64
	for i, b := range f.bins {
		power += b.Count * b.Power * math.Exp(2*f.logFrequency[i])
		gain += b.Count * b.Gain
		if b.Power > 0 {
			inverse, count = inverse+b.Count*b.Count/b.Power, count+b.Count*b.Count
		}
	}
	if !f.noiseFixed {
		noise = count / inverse / 2
	}
	return parameters{math.Log(power / gain), 2, math.Log(noise)}, power > 0 && gain > 0
}

// descend is Fisher's scoring, damped as by Levenberg and Marquardt.
func (f *fit) descend(p parameters) (parameters, float64) {
	cost, gradient, information := f.evaluate(p)
	for damping, tries := 1e-3, 0; tries < 200 && damping < 1e6; tries++ {
		trial := p.step(gradient, information, damping)
		c, g, h := f.evaluate(trial)
		if !(c < cost) {
			damping *= 10
			continue
		}
		gain := cost - c
		p, cost, gradient, information, damping = trial, c, g, h, damping/10
		if gain < 1e-9 {
			break
		}
	}
	return p, cost
}

func (p parameters) step(gradient parameters, information [unknowns]parameters, damping float64) parameters {
	system := mat.NewSymDense(unknowns, nil)
	for i := range unknowns {
		for j := range i {
			system.SetSym(i, j, information[i][j])
		}
		system.SetSym(i, i, information[i][i]+damping+1e-12)
	}
	var factors mat.Cholesky
	var delta mat.VecDense
	if !factors.Factorize(system) || factors.SolveVecTo(&delta, mat.NewVecDense(unknowns, gradient[:])) != nil {
		return p
	}
	// The likelihood is far from quadratic, so no parameter moves by more than 2.
	length := min(1, 2/mat.Norm(&delta, math.Inf(1)))
	for i := range p {
		p[i] -= length * delta.AtVec(i)
	}
	p[slope] = min(max(p[slope], 0), maxSlope)
	return p
}

// evaluate returns the cost, its gradient and the Fisher information.
func (f *fit) evaluate(p parameters) (cost float64, gradient parameters, information [unknowns]parameters) {
	noise := math.Exp(p[logNoise])
	for i, b := range f.bins {
		signal := b.Gain * math.Exp(p[logScale]-p[slope]*f.logFrequency[i])
		mean, weight := signal+noise, b.Count/f.count
		cost += weight * (math.Log(mean) + b.Power/mean)

		d := parameters{signal / mean, -f.logFrequency[i] * signal / mean, noise / mean} // of log(mean)
		if f.noiseFixed {
			d[logNoise] = 0
		}
		for j := range unknowns {
			gradient[j] += weight * (1 - b.Power/mean) * d[j]
			for k := range j + 1 {
				information[j][k] += weight * d[j] * d[k]
			}
		}
	}
	// A slope that presses on its bound stays there.
	if p[slope] == 0 && gradient[slope] > 0 || p[slope] == maxSlope && gradient[slope] < 0 {
		gradient[slope], information[slope][logScale], information[logNoise][slope] = 0, 0, 0
	}
	return cost, gradient, information
}
