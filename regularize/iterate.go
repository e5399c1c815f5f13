package regularize

import (
	"math"
	"slices"

	"github.com/plateau-recon/plateau/internal/vec"
)

// An Iterate is a run in progress, as stopping rules and observers see it.
type Iterate struct {
	Record          // of the current iterate
	History History // all records so far, the current one last
	Best    int     // the earlier iterate with the least score

	basis     basis
	walk      walk
	norms     bool
	estimated func() float64 // nil without an Estimator
	truth     *target        // nil without a Truth
}

func newIterate(a Operator, b []float64, s Settings) *Iterate {
	it := &Iterate{
		History: make(History, 0, DefaultMaxIter+1),
		basis:   chooseBasis(a),
		norms:   s.SolutionNorms,
	}
	it.walk = s.Method.start(it.basis.problem(b, s.Start))
	if s.Estimator != nil {
		it.estimated = s.Estimator.watch(it)
	}
	if s.Truth != nil {
		it.truth = it.basis.target(s.Truth)
	}
	return it
}

// Solution returns a copy of x_k.
func (it *Iterate) Solution() []float64 { return it.basis.toSolution(slices.Clone(it.walk.solution())) }

// record measures the iterate that the step has reached.
func (it *Iterate) record(step Step) {
	unknown := math.NaN()
	it.Record = Record{
		K: len(it.History), Step: step, ResidualNorm: it.walk.residualNorm(),
		SolutionNorm: unknown, EstimatedError: unknown, RelativeError: unknown,
	}
	if it.norms {
		it.SolutionNorm = math.Sqrt(vec.SumSquares(it.walk.solution()))
	}
	if it.estimated != nil {
		it.EstimatedError = it.estimated()
	}
	if it.truth != nil {
		it.RelativeError = it.truth.relativeError(it.walk.solution())
	}
	it.History = append(it.History, it.Record)
}
