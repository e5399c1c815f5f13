package filters

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

// bidiagonal is A = Q B Pᵀ, the first half of gonum's SVD. Forming the singular
// vectors would be most of the whole cost, so the second half is run on each
// vector that needs its coefficients.
type bidiagonal struct {
	gonum.Implementation
	a          blas64.General // holds the reflectors of Q and P
	tauQ, tauP []float64
	d, e       []float64 // the two diagonals of B
}

// denseSpectrum overwrites m.
func denseSpectrum(m *mat.Dense) (Spectrum, error) {
	a := m.RawMatrix()
	n := min(a.Rows, a.Cols)
	f := &bidiagonal{a: a, tauQ: make([]float64, n), tauP: make([]float64, n), d: make([]float64, n), e: make([]float64, n)}
	work := make([]float64, 64*(a.Rows+a.Cols))
	f.Dgebrd(a.Rows, a.Cols, a.Data, a.Stride, f.d, f.e, f.tauQ, f.tauP, work, len(work))
	sigma, ok := f.rotate(make([]float64, n), make([]float64, n))
	if !ok {
		return Spectrum{}, errNoSVD
	}
	return Spectrum{sigma, Dense, f.ut, f.vt}, nil
}

func (f *bidiagonal) ut(b []float64) []float64 {
	c := f.reflect(lapack.ApplyQ, f.tauQ, f.a.Cols, b)
	f.rotate(make([]float64, len(c)), c)
	return c
}

func (f *bidiagonal) vt(x []float64) []float64 {
	c := f.reflect(lapack.ApplyP, f.tauP, f.a.Rows, x)
	f.rotate(c, make([]float64, len(c)))
	return c
}

// reflect returns the leading part of Qᵀv or Pᵀv, given A's other dimension.
func (f *bidiagonal) reflect(which lapack.ApplyOrtho, tau []float64, other int, v []float64) []float64 {
	c, work := slices.Clone(v), make([]float64, 1)
	f.Dormbr(which, blas.Left, blas.Trans, len(c), 1, other, f.a.Data, f.a.Stride, tau, c, 1, work, len(work))
	return c[:len(f.d)]
}

// rotate diagonalises a copy of B, and turns x with its right singular vectors
// and b with its left ones. The rotations are the same on every call.
func (f *bidiagonal) rotate(x, b []float64) (sigma []float64, ok bool) {
	side := blas.Upper
	if f.a.Rows < f.a.Cols {
		side = blas.Lower
	}
	n, sigma := len(f.d), slices.Clone(f.d)
	return sigma, f.Dbdsqr(side, n, 1, 0, 1, sigma, slices.Clone(f.e), x, 1, nil, 1, b, 1, make([]float64, 4*n))
}
