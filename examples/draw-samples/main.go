// Command draw-samples writes the sample files of the examples folder: a blurred
// satellite, a sinogram, and the truth of each. Run it from that folder.
package main

import (
	"errors"
	"log"

	"gonum.org/v1/gonum/floats"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

func main() {
	if err := errors.Join(satellite(), phantom()); err != nil {
		log.Fatal(err)
	}
}

func satellite() error {
	const n = 256
	truth := problems.Satellite(n)
	// The pedestal and the headroom keep noise and ringing within 16 bits.
	floats.Scale(42000, truth.Data)
	floats.AddConst(10000, truth.Data)
	model, err := blur.ParseModel("gaussian:sigma=2.5")
	if err != nil {
		return err
	}
	a, err := blur.New(model.PSF(), n, n, blur.Reflexive)
	if err != nil {
		return err
	}
	return errors.Join(
		save("satellite_true.png", truth, images.Uint16),
		save("satellite.png", observe(a, truth, n, n, 0.005), images.Uint16))
}

func phantom() error {
	const n, angles = 128, 120
	truth := problems.SheppLogan(n)
	a, err := tomo.NewProjector(tomo.NewGeometry(tomo.EvenAngles(0, 180, angles, false), n), tomo.Line, tomo.Double)
	if err != nil {
		return err
	}
	return errors.Join(
		save("phantom_true.tif", truth, images.Float32),
		save("sinogram.tif", observe(a, truth, angles, n, 0.03), images.Float32))
}

func observe(a regularize.Operator, truth images.Plane, rows, cols int, level float64) images.Plane {
	b := images.NewPlane(rows, cols)
	a.Apply(b.Data, truth.Data)
	b.Data, _ = problems.AddNoise(b.Data, level, 1, 0)
	return b
}

func save(path string, p images.Plane, t images.SampleType) error {
	a := p.Array()
	a.Type = t
	_, err := imageio.Write(path, a)
	return err
}
