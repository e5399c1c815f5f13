package descent_test

import (
	"fmt"
	"log"

	"github.com/plateau-recon/plateau/descent"
)

// SDC on a quadratic with the eigenvalues 10 and 1: its constant step is 1/10.
func ExampleMethod_Rule() {
	method, err := descent.Parse("sdc:h=2")
	if err != nil {
		log.Fatal(err)
	}
	rule := method.Rule()
	u, v := 1.0, 3.0 // the gradient
	for k := range 4 {
		alpha := rule.Step(descent.Point{K: k, GG: u*u + v*v, GHG: 10*u*u + v*v})
		u, v = u*(1-10*alpha), v*(1-alpha)
		fmt.Printf("%.3f\n", alpha)
	}
	// Output:
	// 0.526
	// 0.110
	// 0.100
	// 0.100
}
