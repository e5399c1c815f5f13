package main

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"

	"github.com/plateau-recon/plateau/benchmarks/internal/peer"
	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
	"github.com/plateau-recon/plateau/tomo"
)

//go:embed peers.py
var peers string

// tuned runs a task of peers.py, and returns the errors of its two methods.
func tuned(data, truth, instrument images.Plane, args ...string) (direct, iterative float64) {
	folder := must(os.MkdirTemp("", "quality"))
	defer func() { _ = os.RemoveAll(folder) }()
	for name, p := range map[string]images.Plane{"data": data, "truth": truth, "instrument": instrument} {
		must(imageio.Write(filepath.Join(folder, name+".npy"), p.Array()))
	}
	errors := must(peer.Run(peers, folder, args...))
	return errors[0], errors[1]
}

// tunedDeblurring hands the PSF over with its centre in the middle.
func tunedDeblurring(data, truth images.Plane, psf blur.PSF, b blur.Boundary) (wiener, lucy float64) {
	down, across := min(psf.CenterRow, psf.Rows-1-psf.CenterRow), min(psf.CenterCol, psf.Cols-1-psf.CenterCol)
	return tuned(data, truth, psf.Crop(psf.CenterRow-down, psf.CenterCol-across, 2*down+1, 2*across+1), "deblur", b.String())
}

func tunedScanning(data, truth images.Plane, g tomo.Geometry) (fbp, sart float64) {
	angles := images.Plane{Rows: 1, Cols: len(g.Angles), Data: g.Angles}
	return tuned(data, truth, angles, "scan", fmt.Sprint(g.Center), fmt.Sprint(g.Spacing))
}
