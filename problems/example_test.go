package problems_test

import (
	"context"
	"fmt"
	"log"

	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
)

func Example() {
	p, err := problems.Parse("blur")
	if err != nil {
		log.Fatal(err)
	}
	data, noise := problems.AddNoise(p.Exact.Data, 0.05, 1, 0)
	result, err := regularize.Solve(context.Background(), p.Operator, data,
		regularize.Settings{Stop: regularize.Discrepancy{Bound: noise}, Truth: p.Truth.Data})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Description)
	fmt.Printf("error %.2f\n", result.History[result.K].RelativeError)
	// Output:
	// 64 x 64 pixels, blurred with the zero boundary
	// error 0.39
}
