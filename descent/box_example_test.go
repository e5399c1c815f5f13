package descent_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/plateau-recon/plateau/descent"
)

// Without bounds the minimum is at (2, -1).
func ExampleSolveBox() {
	a, err := descent.FromSymmetric(mat.NewSymDense(2, []float64{2, 1, 1, 2}))
	if err != nil {
		log.Fatal(err)
	}
	result, err := descent.SolveBox(context.Background(), a, []float64{3, 0}, descent.BoxSettings{Lower: []float64{0, 0}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %v\n", result.X, result.Converged)
	// Output: [1.500 0.000] true
}
