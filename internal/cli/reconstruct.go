package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/restore"
	"github.com/plateau-recon/plateau/internal/spec"
	"github.com/plateau-recon/plateau/regularize"
	"github.com/plateau-recon/plateau/tomo"
)

// Reconstruct is the program that turns sinograms into slices.
var Reconstruct = Program{"reconstruct", func(c console) *cli.App {
	return &cli.App{
		Usage:     "reconstruct parallel-beam scans, and stop before the noise takes over",
		UsageText: "reconstruct SINOGRAM... [flags]",
		Description: `A sinogram has one row for each angle. The noise is estimated from it, and
scan.tif gives scan.reconstructed.tif beside it, in float32. Examples:

  reconstruct scan.tif --angles 0:180 --center 295.5
  reconstruct scan.npy --angles angles.txt --method cgls -o slice.npy
  reconstruct scan.tif --angles 0:360:closed --method fbp:filter=hann`,
		Flags: append(append(geometryFlags("0:180"),
			option(groupInstrument, "center", "", "the axis as a detector `POSITION`, from 0 (default: the middle)"),
			option(groupInstrument, "size", "", "reconstruct `N` x N pixels (default: as wide as the detector)"),
			toggle(groupInstrument, "transpose", "the input has one column for each angle"),
			option(groupRun, "precision", "single", "the projector's `ARITHMETIC`: single, with sums in double, or double"),
		), restoreFlags()...),
		Action: func(flags *cli.Context) error { return runReconstruct(c, &reader{Context: flags}) },
	}
}}

func geometryFlags(angles string) []cli.Flag {
	return []cli.Flag{
		option(groupInstrument, "angles", angles, "the `ANGLES` in degrees: FROM:TO without the end, FROM:TO:closed with it, or a text file"),
		toggle(groupInstrument, "radians", "the angles are in radians"),
		option(groupInstrument, "ray-spacing", "1", "the rays are `S` pixels apart"),
		option(groupInstrument, "projector", "linear", "the `MODEL`: linear (Joseph's) or line (exact lengths)"),
	}
}

func runReconstruct(c console, r *reader) error {
	if wantsList(r, "method") {
		printLines(c.stdout, append(methodLines(),
			line{"fbp:filter=ramp", "filtered back-projection; filters: " + strings.Join(tomo.FilterNames(), ", ")}))
		return nil
	}
	q := readRequest(r)
	t := tomography{
		angles:    readAngles(r),
		size:      read(r, "size", wholeNumber(1, maxSliceSize)),
		spacing:   readSpacing(r),
		model:     read(r, "projector", tomo.ParseModel),
		precision: read(r, "precision", tomo.ParsePrecision),
		transpose: r.Bool("transpose"),
	}
	if r.IsSet("center") {
		t.center = new(read(r, "center", parseNumber))
	}
	if spec.Name(r.String("method")) == "fbp" {
		t.filter = read(r, "method", parseFBP)
		q.options.Direct = "fbp:filter=" + t.filter.String()
	} else {
		q.options.Method = read(r, "method", regularize.ParseMethod)
	}
	if r.err != nil {
		return r.err
	}
	if err := t.angles.load(); err != nil {
		return err
	}
	return newJob(c, r, q, t).run(r.Context.Context)
}

const maxSliceSize = 1 << 15

func readSpacing(r *reader) float64 {
	s := read(r, "ray-spacing", parsePositive)
	if s < 1e-3 || s > 1e3 {
		r.failf("--ray-spacing: %g is not between 0.001 and 1000 pixels", s)
	}
	return s
}

func parseFBP(text string) (tomo.Filter, error) {
	_, parameter, given := strings.Cut(text, ":")
	if !given {
		return tomo.Ramp, nil
	}
	name, ok := strings.CutPrefix(strings.ToLower(parameter), "filter=")
	if !ok {
		return 0, fmt.Errorf("fbp does not take %q: write fbp:filter=hann", parameter)
	}
	return tomo.ParseFilter(name)
}

// tomography is the part of a job that is about scans.
type tomography struct {
	angles    *angleChoice
	center    *float64 // nil for the middle
	size      int      // 0 for the detector's width
	spacing   float64
	model     tomo.Model
	precision tomo.Precision
	filter    tomo.Filter
	transpose bool
}

func (tomography) traits() traits {
	return traits{
		suffix: "reconstructed", extension: ".tif", page: "slice", baseline: "filtered back-projection", before: "Filtered back-projection",
		misfit: "Traces of the object point to a wrong --center or --angles, or an early stop; vertical stripes, to faulty detector pixels.",
	}
}

func (t tomography) sources() []string { return []string{t.angles.path} }

func (t tomography) prepare(data *images.Array) (*setup, error) {
	if t.transpose {
		data = transposed(data)
	}
	s := &setup{data: data, natural: images.Float32}
	angles, err := t.angles.forSinogram(data.Rows, data.Cols, s)
	if err != nil {
		return nil, err
	}
	g := tomo.NewGeometry(angles, data.Cols)
	g.Spacing, g.Size = t.spacing, t.size
	if t.size == 0 {
		g.Size = min(max(int(float64(data.Cols)*t.spacing+0.5), 1), maxSliceSize)
	}
	source := "assumed: the middle"
	if t.center != nil {
		g.Center, source = *t.center, "given"
	}
	if g.Center < -0.5 || g.Center > float64(data.Cols)-0.5 {
		s.warnings = append(s.warnings, fmt.Sprintf("--center %g lies off the detector, which runs from 0 to %d", g.Center, data.Cols-1))
	}
	a, err := tomo.NewProjector(g, t.model, t.precision)
	if err != nil {
		return nil, err
	}
	s.instrument, s.center = restore.Scanner(a, t.filter), &g.Center
	s.facts = append(s.facts,
		linef("axis", "%g (%s)", g.Center, source),
		linef("projector", "%s, %s precision, onto %d x %d pixels", t.model, t.precision, g.Size, g.Size))
	return s, nil
}

func transposed(a *images.Array) *images.Array {
	out := images.NewArray(a.Pages, a.Channels, a.Cols, a.Rows)
	out.Type = a.Type
	for page := range a.Pages {
		for channel := range a.Channels {
			copy(out.Plane(page, channel).Data, a.Plane(page, channel).Transpose().Data)
		}
	}
	return out
}
