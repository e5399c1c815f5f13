package main

import (
	"fmt"
	"strconv"

	"github.com/plateau-recon/plateau/benchmarks/internal/markdown"
	"github.com/plateau-recon/plateau/blur"
)

// sizes gives the time at awkward sizes over that at the nearest smooth one.
func (b bench) sizes() {
	markdown.Heading("size", "against", "transform and inverse", "50 iterations, periodic", "reflexive", "zero")
	times := func(n int) []float64 {
		data := blurred(n, gaussianPSF())
		times := []float64{roundTrip(data)}
		for _, boundary := range []blur.Boundary{blur.Periodic, blur.Reflexive, blur.Zero} {
			times = append(times, quickest(func() { solve(must(blur.New(gaussianPSF(), n, n, boundary)), data, 50) }))
		}
		return times
	}
	for _, pair := range [][2]int{{257, 256}, {509, 512}, {1001, 1000}, {1031, 1024}, {2053, 2048}} {
		awkward, smooth := times(pair[0]), times(pair[1])
		cells := []string{strconv.Itoa(pair[0]) + "²", strconv.Itoa(pair[1]) + "²"}
		for i := range awkward {
			cells = append(cells, fmt.Sprintf("%.1f", awkward[i]/smooth[i]))
		}
		markdown.Row(cells...)
	}
}
