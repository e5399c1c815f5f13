package regularize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
)

// Blur a picture, add 2 % of noise, and undo the blur as far as the noise allows.
func ExampleSolve() {
	truth := problems.Satellite(128)
	model, err := blur.ParseModel("gaussian:sigma=1.5")
	if err != nil {
		log.Fatal(err)
	}
	a, err := blur.New(model.PSF(), truth.Rows, truth.Cols, blur.Reflexive)
	if err != nil {
		log.Fatal(err)
	}
	exact := make([]float64, len(truth.Data))
	a.Apply(exact, truth.Data)
	b, noiseNorm := problems.AddNoise(exact, 0.02, 1, 0)

	result, err := regularize.Solve(context.Background(), a, b, regularize.Settings{
		Stop:  regularize.Discrepancy{Bound: noiseNorm},
		Truth: truth.Data,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at iteration %d, with error %.2f\n", result.Reason, result.K, result.History[result.K].RelativeError)
	// Output: stopped at iteration 14, with error 0.23
}
