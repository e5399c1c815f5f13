package tomo_test

import (
	"fmt"
	"log"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/tomo"
)

// Scan a square block, and reconstruct it.
func Example() {
	block := images.NewPlane(64, 64)
	for i := 20; i < 44; i++ {
		for j := 20; j < 44; j++ {
			block.Row(i)[j] = 0.5
		}
	}

	g := tomo.NewGeometry(tomo.EvenAngles(0, 180, 90, false), 64)
	a, err := tomo.NewProjector(g, tomo.Linear, tomo.Double)
	if err != nil {
		log.Fatal(err)
	}
	sinogram := images.NewPlane(len(g.Angles), g.Detectors)
	a.Apply(sinogram.Data, block.Data)
	fmt.Printf("straight through: %.2f\n", sinogram.At(0, 32))

	image, err := tomo.FBP(g, sinogram.Data, tomo.Hann)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("in the middle: %.2f\n", image.At(32, 32))
	// Output:
	// straight through: 12.00
	// in the middle: 0.50
}
