package filters

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/plateau-recon/plateau/regularize"
)

// An Expansion is the data of a problem in its singular vectors.
type Expansion struct {
	Spectrum
	Data []float64 // u_iᵀb; nil if the spectrum is Sampled
}

// Expand returns the expansion of the data b.
func (s Spectrum) Expand(b []float64) Expansion {
	if s.Source == Sampled {
		return Expansion{Spectrum: s}
	}
	return Expansion{s, s.ut(b)}
}

// Factors are the filter factors of one iterate.
type Factors struct {
	Phi []float64 // at each value of the spectrum
	// Measured lists the indices at which rounding errors have parted the
	// iterate from its polynomial, so that Phi is σ vᵀx / uᵀb.
	Measured []int
	// Error is the distance from the iterate to the one that Phi rebuilds, over
	// the iterate's norm, within the span of the v_i. PolynomialError is the same
	// for the polynomial alone. Both are NaN if the spectrum is Sampled.
	Error, PolynomialError float64
}

// agreement is how closely, as a part of |x|, the polynomial must give a
// coefficient of x. A million such gaps add up to 1e-9.
const agreement = 1e-12

// Factors returns the factors of x, which the steps reached from zero.
//
// They are the values of [Polynomial] wherever those give the coefficients of x.
// At converged singular values they may be off by many orders of magnitude, after
// CGLS or long steps, and there the factors are measured from x. Measuring all of
// them would lose the tiny ones in the rounding errors of x.
func (e Expansion) Factors(steps []regularize.Step, x []float64) Factors {
	f := Factors{Phi: Polynomial(steps, e.Sigma)}
	if e.Source == Sampled {
		f.Error, f.PolynomialError = math.NaN(), math.NaN()
		return f
	}
	c, norm := e.vt(x), floats.Norm(x, 2)
	if norm == 0 {
		return f
	}
	gaps := make([]float64, len(c))
	for i := range c {
		gaps[i] = c[i] - e.coefficient(i, f.Phi[i])
	}
	f.PolynomialError = floats.Norm(gaps, 2) / norm
	for i, gap := range gaps {
		if !(math.Abs(gap) <= agreement*norm) && e.Data[i] != 0 {
			f.Phi[i], f.Measured = e.Sigma[i]*c[i]/e.Data[i], append(f.Measured, i)
			gaps[i] = c[i] - e.coefficient(i, f.Phi[i])
		}
	}
	f.Error = floats.Norm(gaps, 2) / norm
	return f
}

// coefficient returns v_iᵀx for the factor phi.
func (e Expansion) coefficient(i int, phi float64) float64 {
	if e.Sigma[i] == 0 || e.Data[i] == 0 {
		return 0
	}
	return phi / e.Sigma[i] * e.Data[i]
}
