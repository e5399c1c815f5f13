package cli

import (
	"image"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/restore"
	"github.com/plateau-recon/plateau/tomo"
)

// Deblur is the program that sharpens images.
var Deblur = Program{"deblur", func(c console) *cli.App {
	return &cli.App{
		Usage:     "sharpen blurred images, and stop before the noise takes over",
		UsageText: "deblur IMAGE... [flags]",
		Description: `With no flags, the blur and the noise are estimated from the image, and
photo.png gives photo.deblurred.png beside it. Examples:

  deblur photo.png
  deblur stars.tif --psf moffat:fwhm=3.2 -o sharp.tif
  deblur cells.tif --psf bead.tif --psf-center peak --noise-sigma 12
  deblur test.png --method cgls --truth sharp.png --history errors.csv`,
		Flags: append([]cli.Flag{
			option(groupInstrument, "psf", "auto", "the `PSF`: auto, a file, or a model such as gaussian:sigma=2; 'list' describes the models"),
			option(groupInstrument, "psf-center", "", "the centre of a PSF file: `ROW,COL` from 0, or peak (default: its middle)"),
			psfGridFlag(),
			option(groupInstrument, "boundary", "auto", "the `KIND` of surround: periodic, zero, reflexive or unknown; auto is reflexive for a symmetric PSF without --prior tv, else unknown"),
			volumeFlag,
			option(groupRun, "precision", "double", "the `ARITHMETIC`; blur is always computed in double"),
		}, restoreFlags()...),
		Action: func(flags *cli.Context) error { return runDeblur(c, &reader{Context: flags}) },
	}
}}

func runDeblur(c console, r *reader) error {
	switch {
	case wantsList(r, "method"):
		printLines(c.stdout, methodLines())
		return nil
	case wantsList(r, "psf"):
		printLines(c.stdout, modelLines())
		return nil
	}
	q := readRequest(r)
	if q.readMethod(r); q.options.Model.Likelihood.Name == restore.Transmission {
		r.failf("--likelihood transmission is for scans: use poisson for photon counts")
	}
	boundary := q.options.Model.Boundary(read(r, "boundary", blur.ParseBoundary))
	if read(r, "precision", tomo.ParsePrecision) == tomo.Single {
		q.notes = append(q.notes, "--precision single has no effect: blur is computed in double")
	}
	if r.Bool("3d") {
		return runVolume(c, r, q, boundary)
	}
	d := &deblurring{memory: q.memory, options: q.options, psf: readPSF(r), boundary: boundary}
	if r.err != nil {
		return r.err
	}
	if err := d.psf.load(); err != nil {
		return err
	}
	var err error
	if d.psf.mask, err = openStack("--mask", q.mask); err != nil {
		return err
	}
	defer d.psf.mask.close()
	return newJob(c, r, q, d).run(r.Context.Context)
}

// deblurring is the part of a job that is about blur.
type deblurring struct {
	psf      *psfChoice
	boundary blur.Boundary
	memory   memory
	options  restore.Options

	mu   sync.Mutex
	plan *blur.Operator // the last one for a given PSF, which serves all inputs of its size
}

func (*deblurring) traits() traits {
	return traits{
		suffix: "deblurred", page: "frame", baseline: "the blurred image", before: "Blurred",
		misfit: "Outlines of the scene point to a wrong PSF or an early stop; a pattern along the edges, to a wrong --boundary.",
	}
}

func (d *deblurring) sources() []string { return []string{d.psf.path} }

// operator returns the blur for pictures or tiles of a size.
func (d *deblurring) operator(psf blur.PSF, size image.Point, tiled bool) (a *blur.Operator, err error) {
	if tiled { // any guess at what lies around a tile would ring, and stop it early
		return blur.New(psf, size.Y, size.X, blur.Unknown)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.plan != nil && d.plan.Window().Size() == size {
		return d.plan, nil
	}
	if a, err = blur.New(psf, size.Y, size.X, d.boundary); !d.psf.auto {
		d.plan = a
	}
	return a, err
}

// blurredSetup returns what all pictures have in common.
func blurredSetup(input *stack) *setup {
	data := &input.Array
	s := &setup{data: data, rows: data.Rows, cols: data.Cols, alpha: input.file.HasAlpha(), natural: data.Type}
	s.read = func(u unit) ([]images.Plane, tomo.Repairs, error) {
		planes, err := s.cut(input, u)
		return planes, tomo.Repairs{}, err
	}
	return s
}

func (d *deblurring) prepare(input *stack) (*setup, error) {
	s, data := blurredSetup(input), &input.Array
	if d.psf.grid != nil {
		s.screenFaults()
		return s, d.psf.grid.setUp(data, d.boundary, s)
	}
	side := d.tileSide(data)
	picture, err := d.psf.repaired(input, side)
	if err != nil {
		return nil, err
	}
	psf := d.psf.forImage(data, picture, s)
	if side > 0 {
		if err := d.tile(s, psf, side); err != nil {
			return nil, err
		}
	}
	a, err := d.operator(psf, s.region(input, unit{}).Size(), side > 0)
	if err != nil {
		return nil, err
	}
	s.instrument, s.boundary = restore.Camera(a), a.Boundary().String()
	s.kernel = psf.Plane
	if s.psf.Model != "none" { // a sharp picture may well hold black lines and white points
		s.screenFaults()
	}
	s.facts = append(s.facts, line{"boundary", s.boundary})
	return s, nil
}

// screenFaults leaves dead and saturated pixels out of the fit.
func (s *setup) screenFaults() {
	s.screen.Faults = true
	if _, ceiling := s.data.Type.Range(); s.data.Type.Integer() {
		s.screen.Saturation = ceiling
	}
}
