package filters

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/plateau-recon/plateau/regularize"
)

// kronecker is the operator that takes a picture X to down · X · acrossᵀ, as a
// blur with a separable PSF does under any boundary condition.
type kronecker struct{ down, across *mat.Dense }

// separate reads the two factors off the operator's answers to single pixels,
// and reports whether they reproduce it. No side may be longer than limit.
func separate(a regularize.Operator, width, dataWidth int, limit float64) (kronecker, bool) {
	rows, cols := a.Dims()
	if width < 2 || dataWidth < 1 || cols%width != 0 || rows%dataWidth != 0 {
		return kronecker{}, false
	}
	height, dataHeight := cols/width, rows/dataWidth
	if height < 2 || float64(max(height, width, dataHeight, dataWidth)) > limit {
		return kronecker{}, false
	}
	x, answer := make([]float64, cols), mat.NewDense(dataHeight, dataWidth, nil)
	y := answer.RawMatrix().Data
	pulse := func(i, j int) *mat.Dense {
		x[i*width+j] = 1
		a.Apply(y, x)
		x[i*width+j] = 0
		return answer
	}

	// The answer to one pixel has rank one, or the rest is not worth asking.
	pulse(height/2, width/2)
	peak := floats.MaxIdx(y)
	row, col, scale := peak/dataWidth, peak%dataWidth, 1/y[peak]
	var product mat.Dense
	product.Outer(scale, answer.ColView(col), answer.RowView(row))
	if math.IsInf(scale, 0) || !agree(product.RawMatrix().Data, y) {
		return kronecker{}, false
	}

	k := kronecker{mat.NewDense(dataHeight, height, nil), mat.NewDense(dataWidth, width, nil)}
	for i := range height {
		k.down.SetCol(i, mat.Col(nil, col, pulse(i, width/2)))
	}
	for j := range width {
		k.across.SetCol(j, pulse(height/2, j).RawRowView(row))
	}
	k.across.Scale(scale, k.across)
	x = random(cols)
	a.Apply(y, x)
	return k, agree(sandwich(k.down, k.across, x), y)
}

// agree says whether two vectors differ only by rounding.
func agree(x, y []float64) bool { return floats.Distance(x, y, 2) <= 1e-13*floats.Norm(y, 2) }

// sandwich returns left · X · rightᵀ for the picture X.
func sandwich(left, right mat.Matrix, x []float64) []float64 {
	_, height := left.Dims()
	var half, whole mat.Dense
	half.Mul(left, mat.NewDense(height, len(x)/height, x))
	whole.Mul(&half, right.T())
	return whole.RawMatrix().Data
}

// spectrum pairs every singular triple of one factor with every one of the other.
func (k kronecker) spectrum() (Spectrum, error) {
	var u, v [2]mat.Dense
	var values [2]mat.Vector
	for i, factor := range []*mat.Dense{k.down, k.across} {
		var svd mat.SVD
		if !svd.Factorize(factor, mat.SVDThin) {
			return Spectrum{}, errNoSVD
		}
		svd.UTo(&u[i])
		svd.VTo(&v[i])
		values[i] = mat.NewVecDense(min(factor.Dims()), svd.Values(nil))
	}
	var sigma mat.Dense
	sigma.Outer(1, values[0], values[1])
	return Spectrum{
		Sigma: sigma.RawMatrix().Data, Source: Kronecker,
		ut: func(b []float64) []float64 { return sandwich(u[0].T(), u[1].T(), b) },
		vt: func(x []float64) []float64 { return sandwich(v[0].T(), v[1].T(), x) },
	}.sorted(), nil
}
