package filters_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/plateau-recon/plateau/filters"
	"github.com/plateau-recon/plateau/regularize"
)

// Steps of length 1/σ² recover the component of σ, and hold smaller ones back.
func ExamplePolynomial() {
	steps := []regularize.Step{{Length: 1}, {Length: 4}}
	fmt.Printf("%.4f\n", filters.Polynomial(steps, []float64{1, 0.5, 0.1, 0.01}))
	// Output: [1.0000 1.0000 0.0496 0.0005]
}

func ExampleCompare() {
	a := regularize.Matrix(mat.NewDiagDense(3, []float64{1, 0.1, 0.001}))
	spectrum, err := filters.NewSpectrum(a, filters.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cgls, _ := regularize.ParseMethod("cgls")
	c, err := filters.Compare(context.Background(), a, []float64{1, 0.1, 0.001}, spectrum, []regularize.Method{cgls}, []int{1, 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, it := range c.Runs[0].Iterates {
		fmt.Printf("%d %.2f\n", it.K, it.Phi)
	}
	// Output:
	// 1 [1.00 0.01 0.00]
	// 2 [1.00 1.00 0.00]
}
