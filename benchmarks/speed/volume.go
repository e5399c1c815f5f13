package main

import (
	"fmt"
	"math"
	"path/filepath"
	"runtime/debug"

	"github.com/plateau-recon/plateau/benchmarks/internal/markdown"
	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
	"github.com/plateau-recon/plateau/problems"
)

const stackPages, stackSide = 64, 512

// volume times an iteration as the difference between two runs of the program.
func (b bench) volume() {
	const few, many = 2, 12
	b.writeStack()
	peer := b.peer("lucy", "2")
	markdown.Heading("512 x 512 x 64, PSF 31 x 31 x 15", "one iteration", "scikit-image", "ratio", "peak MB")
	for _, run := range [][2]string{{"sdc", "unknown"}, {"rl", "zero"}} {
		debug.FreeOSMemory()
		resetPeakMemory()
		var peak float64
		timed := func(iterations int) float64 {
			return seconds(func() {
				peak = b.program("deblur", "b.npy", "--3d", "--psf", "psf.npy", "--method", run[0], "--boundary", run[1],
					"--stop", "none", "--max-iter", fmt.Sprint(iterations), "-o", "x.npy")
			})
		}
		short := timed(few)
		ours := (timed(many) - short) / (many - few)
		markdown.Row(run[0]+", "+run[1], duration(ours), duration(peer), ratio(peer, ours), fmt.Sprintf("%.0f", peak/1e6))
	}
	b.remove("b.npy", "x.npy")
}

// writeStack writes a slanted PSF, and drifting satellites that it has blurred.
func (b bench) writeStack() {
	bead := images.NewArray(15, 1, 31, 31)
	for at := range bead.Data {
		z, y, x := float64(at/31/31-7), float64(at/31%31-15), float64(at%31-15)
		bead.Data[at] = math.Exp(0.1*x - math.Hypot(math.Hypot(x+0.5*z, y), z)/2)
	}
	psf := must(blur.NewVolumePSF(bead.Data, bead.Pages, bead.Rows, bead.Cols))
	bead.Data = psf.Data
	tile, stack := problems.Satellite(256), images.NewArray(stackPages, 1, stackSide, stackSide)
	for at := range stack.Data {
		stack.Data[at] = 0.1 + tile.At(at/stackSide%256, (at+at/stackSide/stackSide)%256)
	}
	a := must(blur.NewVolume(psf, stackPages, stackSide, stackSide, blur.Reflexive))
	stack.Data = observed(a, images.Plane{Data: stack.Data}, stackPages).Data
	must(imageio.Write(filepath.Join(b.folder, "psf.npy"), bead))
	must(imageio.Write(filepath.Join(b.folder, "b.npy"), stack))
}
