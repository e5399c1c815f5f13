package cli

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
)

// save writes the restored planes of a file.
func (j *job) save(f *file) error {
	out := f.outcomes[0].Picture.Array()
	if f.volume {
		out = f.restoredVolume()
	} else if len(f.outcomes) > 1 {
		out = images.NewArray(f.data.Pages, f.data.Channels, out.Rows, out.Cols)
		for i, o := range f.outcomes {
			copy(out.Plane(f.place(i)).Data, o.Picture.Data)
		}
	}
	out.Alpha, out.Type, out.PixelSize = f.alpha, j.outputType(f), cmp.Or(f.pixelSize, f.data.PixelSize)
	out.FITS = f.data.FITS
	if f.scale != 0 {
		out.Data = floats.ScaleTo(make([]float64, len(out.Data)), f.scale, out.Data)
	}
	if out.Type.Integer() && !f.natural.Integer() || out.Type == images.Uint8 && white(f.natural) > white(out.Type) {
		f.facts = append(f.facts, stretch(out))
	}

	written, err := imageio.Write(f.output, out)
	if err != nil {
		return err
	}
	f.stored = written.Type
	if written.Clipped > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%s clipped to the range of %s: write a .tif or .npy with -o to keep them",
			plural(written.Clipped, "sample"), written.Type))
	}
	return nil
}

// outputType keeps the input's depth under the default name. A file that the
// user names is given floating-point samples if its format has them.
func (j *job) outputType(f *file) images.SampleType {
	t := f.natural
	switch {
	case j.depth != nil:
		t = *j.depth
	case j.output != "" && !j.toFolder() && t.Integer() && holdsFloats(f.output):
		t = images.Float32
	}
	if writableFormat(f.output).Lossy {
		return images.Uint8
	}
	if !holdsFloats(f.output) && t != images.Uint8 {
		return images.Uint16
	}
	return t
}

func holdsFloats(path string) bool { return writableFormat(path).Floats }

// stretch maps a copy of the samples onto the range of their integer type, for
// values that have no meaning as such integers, and says so.
func stretch(a *images.Array) line {
	lo, hi := floats.Min(a.Data), floats.Max(a.Data)
	top, stretched := white(a.Type), make([]float64, len(a.Data))
	for i, v := range a.Data {
		if hi > lo {
			stretched[i] = (v - lo) / (hi - lo) * top
		}
	}
	a.Data = stretched
	return linef("scaling", "%.6g to %.6g is stored as 0 to %.0f", lo, hi, top)
}
