package cli

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/plateau-recon/plateau/blur"
	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/restore"
	"github.com/plateau-recon/plateau/problems"
)

// A psfGrid is a PSF file whose pages belong to different parts of the image.
type psfGrid struct {
	blur.Field
	path     string
	warnings []string
}

// A gridLayout is what --psf-grid says, or zero.
type gridLayout struct{ rows, cols int }

func psfGridFlag() cli.Flag {
	return option(groupInstrument, "psf-grid", "", "the pages of a PSF file cover the image as `ROWSxCOLS`, row by row (default: a square)")
}

func readGridLayout(r *reader, psfPath string) gridLayout {
	if r.IsSet("psf-grid") && psfPath == "" {
		r.failf("--psf-grid is for a PSF file of several pages: give one with --psf, or leave it out")
	}
	return read(r, "psf-grid", parseGridLayout)
}

func parseGridLayout(text string) (gridLayout, error) {
	first, second, _ := strings.Cut(strings.ToLower(text), "x")
	count := wholeNumber(1, math.MaxInt16)
	rows, rowErr := count(first)
	cols, colErr := count(second)
	if errors.Join(rowErr, colErr) != nil {
		return gridLayout{}, fmt.Errorf("%q is not ROWSxCOLS: give two whole numbers from 1, such as 2x3", text)
	}
	return gridLayout{rows, cols}, nil
}

// loadGrid takes each page of a file as load takes a single PSF.
func (p *psfChoice) loadGrid(file *images.Array) error {
	layout, side := p.layout, int(math.Sqrt(float64(file.Pages)))
	switch {
	case layout.rows > 0 && layout.rows*layout.cols != file.Pages:
		return usagef("--psf-grid: %dx%d needs %d pages, but %s has %d: give a grid of as many cells",
			layout.rows, layout.cols, layout.rows*layout.cols, p.path, file.Pages)
	case layout.rows == 0 && side*side != file.Pages:
		return fmt.Errorf("--psf: %s has %d pages, which make no square grid: say how they cover the image with --psf-grid ROWSxCOLS, or add --3d", p.path, file.Pages)
	case layout.rows == 0:
		layout = gridLayout{side, side}
	}
	p.grid = &psfGrid{Field: blur.Field{Rows: layout.rows, Cols: layout.cols}, path: p.path}
	told := map[string]bool{} // each fault once, whatever its figures
	for page := range file.Pages {
		one := psfChoice{path: fmt.Sprintf("page %d of %s", page, p.path), center: p.center}
		if err := one.take(grey(planesOf(file, page))); err != nil {
			return err
		}
		p.grid.PSFs = append(p.grid.PSFs, one.psf)
		for _, warning := range one.warnings {
			if advice := warning[strings.LastIndex(warning, ":")+1:]; !told[advice] {
				told[advice] = true
				p.grid.warnings = append(p.grid.warnings, fmt.Sprintf("first on %s, %s", one.path, warning))
			}
		}
	}
	return nil
}

// setUp makes the instrument for images of the shape of data, and notes it in s.
func (g *psfGrid) setUp(data *images.Array, boundary blur.Boundary, s *setup) error {
	if err := g.fit(data.Rows, data.Cols, s); err != nil {
		return err
	}
	a, err := blur.NewVarying(g.Field, data.Rows, data.Cols, boundary)
	if err != nil {
		return err
	}
	s.instrument, s.boundary, s.kernel = restore.Camera(a), a.Boundary().String(), g.mosaic()
	if data.Pages > 1 {
		s.warnings = append(s.warnings, "the pages of the PSF are taken for a grid over each frame: for the PSF of a volume, add --3d")
	}
	s.psf = &psfJSON{Model: "file", Source: "given", Text: g.path}
	s.facts = append(s.facts, linef("blur", "%s (given), a grid of %d x %d PSFs", g.path, g.Rows, g.Cols), line{"boundary", s.boundary})
	return nil
}

// problem returns the problem of recovering a picture from the grid's blur.
func (g *psfGrid) problem(truth images.Plane, boundary blur.Boundary, s *setup) (problems.Problem, error) {
	if err := g.fit(truth.Rows, truth.Cols, s); err != nil {
		return problems.Problem{}, err
	}
	problem, err := problems.BlurredByField(truth, g.Field, boundary)
	if err != nil {
		return problem, fmt.Errorf("--psf: %s: %w", g.path, err)
	}
	problem.Description += " by " + filepath.Base(g.path)
	return problem, nil
}

// fit checks the grid against the size of an image, and adds its warnings to s.
func (g *psfGrid) fit(rows, cols int, s *setup) error {
	if g.Rows > rows || g.Cols > cols {
		return fmt.Errorf("a grid of %d x %d PSFs is finer than an image of %d x %d: check --psf and --psf-grid", g.Rows, g.Cols, rows, cols)
	}
	s.warnings = append(s.warnings, g.warnings...)
	if psf := g.PSFs[0]; psf.Rows > rows && rows > 1 || psf.Cols > cols && cols > 1 {
		s.warnings = append(s.warnings, fmt.Sprintf(
			"the PSFs (%d x %d) are larger than the image (%d x %d): check --psf", psf.Rows, psf.Cols, rows, cols))
	}
	return nil
}

// mosaic returns the PSFs side by side, as they lie over the image.
func (g *psfGrid) mosaic() images.Plane {
	rows, cols := g.PSFs[0].Rows, g.PSFs[0].Cols
	out := images.NewPlane(g.Rows*rows, g.Cols*cols)
	for k, psf := range g.PSFs {
		for i := range rows {
			copy(out.Row(k/g.Cols*rows + i)[k%g.Cols*cols:], psf.Row(i))
		}
	}
	return out
}
