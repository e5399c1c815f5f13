package main

import (
	"strconv"

	"github.com/plateau-recon/plateau/benchmarks/internal/markdown"
	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
)

func (b bench) deblur() {
	markdown.Heading("work", "Plateau", "peer", "ratio", "difference")
	b.wholeProcess()
	b.iteration("asymmetric", comet())
	b.iteration("separable", lopsided())
}

func (b bench) deblurProcess(boundary string, iterations int) {
	b.program("deblur", "b.npy", "--psf", gaussian, "--boundary", boundary,
		"--stop", "none", "--max-iter", strconv.Itoa(iterations), "-o", "x.npy")
}

// wholeProcess compares answers after a few iterations: SDC is chaotic, and later
// rounding errors send two correct programs along different steps.
func (b bench) wholeProcess() {
	b.write("b.npy", blurred(1024, gaussianPSF()))
	b.write("psf.npy", gaussianPSF().Plane)
	b.deblurProcess("periodic", 15)
	b.peer("diagonal", "15")
	diagonalDifference := b.agree(b.read("x.npy"), 1e-8)
	b.peer("deblur", "periodic", "15", threads())
	difference := b.agree(b.read("x.npy"), 1e-8)

	loop := quickest(func() { b.peer("deblur", "periodic", "200", threads()) })
	periodic := quickest(func() { b.deblurProcess("periodic", 200) })
	reflexive := quickest(func() { b.deblurProcess("reflexive", 200) })
	diagonal := quickest(func() { b.peer("diagonal", "200") })
	markdown.Row("200 iterations, whole process, periodic", duration(periodic), duration(loop), ratio(loop, periodic), difference)
	markdown.Row("The same, reflexive", duration(reflexive), duration(loop), ratio(loop, reflexive), "")
	markdown.Row("Periodic, against NumPy on the Fourier coefficients", duration(periodic), duration(diagonal), ratio(diagonal, periodic), diagonalDifference)
}

// iteration times whole solves, and so includes a share of their setup.
func (b bench) iteration(name string, psf blur.PSF) {
	const few, iterations = 15, 100
	data := blurred(1024, psf)
	b.write("b.npy", data)
	b.write("psf.npy", psf.Plane)
	peer := func(n int) float64 { return b.peer("deblur", "zero", strconv.Itoa(n), threads()) }
	loop := min(peer(iterations), peer(iterations))
	peer(few)
	for _, boundary := range []blur.Boundary{blur.Zero, blur.Reflexive, blur.Unknown} {
		a := must(blur.New(psf, data.Rows, data.Cols, boundary))
		ours := quickest(func() { solve(a, data, iterations) }) / iterations
		difference := ""
		if boundary == blur.Zero {
			difference = b.agree(images.Plane{Data: solve(a, data, few)}, 1e-8)
		}
		markdown.Row("One iteration, "+name+" PSF, "+boundary.String(), duration(ours), duration(loop), ratio(loop, ours), difference)
	}
}
