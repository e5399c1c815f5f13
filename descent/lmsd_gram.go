package descent

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

// backGradients knows the inner products of the latest gradients without their
// vectors. As H g_i = (g_i - g_{i+1})/α_i and H is symmetric,
//
//	g_iᵀg_{j+1} = g_iᵀg_j - α_j/α_i (g_iᵀg_j - g_{i+1}ᵀg_j)  for i < j.
type backGradients struct {
	alphas window      // the steps from all but the newest gradient
	gram   [][]float64 // gram[j][i] = g_iᵀg_j for i <= j; the last row is spare

	factor        [][]float64 // Rᵀ, for gram = RᵀR
	diagonal, sub []float64   // of the Lanczos matrix
}

func newBackGradients(m int) *backGradients {
	square := func() [][]float64 {
		rows := make([][]float64, m+2)
		for j := range rows {
			rows[j] = make([]float64, m+2)
		}
		return rows
	}
	return &backGradients{newWindow(m), square(), square(), make([]float64, m), make([]float64, m)}
}

// arrive completes the products of the newest gradient.
func (b *backGradients) arrive(p Point) { b.gram[len(b.alphas)][len(b.alphas)] = p.GG }

// leave finds the products of the gradient that the step alpha leads to.
func (b *backGradients) leave(p Point, alpha float64) {
	j := len(b.alphas)
	row, next := b.gram[j], b.gram[j+1]
	for i, earlier := range b.alphas {
		next[i] = row[i] - alpha/earlier*(row[i]-row[i+1])
	}
	next[j] = p.GG - alpha*p.GHG
	if j == cap(b.alphas) {
		for i := range j + 1 {
			copy(b.gram[i], b.gram[i+1][1:])
		}
	}
	b.alphas.push(alpha)
}

// ritzValues returns the Ritz values of as many back gradients as are independent,
// in rising order. The next call overwrites them.
func (b *backGradients) ritzValues() []float64 {
	for oldest := range b.alphas {
		n := len(b.alphas) - oldest
		if !b.factorize(oldest) {
			continue
		}
		// The two diagonals of T = [R r] J R⁻¹.
		for j, alpha := range b.alphas[oldest:] {
			pivot := b.factor[j][j]
			b.diagonal[j] = (1 - b.factor[j+1][j]/pivot) / alpha
			if j > 0 {
				b.sub[j-1] = -pivot / b.factor[j-1][j-1] / b.alphas[oldest+j-1]
				b.diagonal[j] -= b.sub[j-1] * b.factor[j][j-1] / pivot
			}
		}
		theta := b.diagonal[:n]
		if (gonum.Implementation{}).Dsterf(n, theta, b.sub) && theta[0] > independence*theta[n-1] {
			return theta
		}
	}
	return nil
}

// independence is the least share of its squared norm that a gradient must add to
// those before it. Below that, the rounding errors of the products take over.
const independence = 1e-10

// factorize is Cholesky's method on the gradients from oldest on. The newest one
// needs no pivot.
func (b *backGradients) factorize(oldest int) bool {
	n := len(b.alphas) - oldest
	for j := range n + 1 {
		products, row := b.gram[oldest+j][oldest:], b.factor[j]
		for i := range min(j+1, n) {
			rest := products[i]
			for l := range i {
				rest -= row[l] * b.factor[i][l]
			}
			switch {
			case i < j:
				row[i] = rest / b.factor[i][i]
			case rest > independence*products[j]:
				row[j] = math.Sqrt(rest)
			default:
				return false
			}
		}
	}
	return true
}
