package cli

import (
	"cmp"

	"github.com/plateau-recon/plateau/images"
)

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

// stretches says whether the values have no meaning as integers of the output's
// type, and so are mapped onto its range.
func (j *job) stretches(f *file) bool {
	t := j.outputType(f)
	return t.Integer() && !f.natural.Integer() || t == images.Uint8 && white(f.natural) > white(t)
}

// A span is the range of values that is mapped onto that of an integer type.
type span struct{ lo, hi float64 }

// stretch maps a copy of the samples, and says so.
func (s span) stretch(a *images.Array) line {
	top, stretched := white(a.Type), make([]float64, len(a.Data))
	for i, v := range a.Data {
		stretched[i] = min(max((v-s.lo)/cmp.Or(s.hi-s.lo, 1), 0), 1) * top
	}
	a.Data = stretched
	return s.line(a.Type)
}

func (s span) line(t images.SampleType) line {
	return linef("scaling", "%.6g to %.6g is stored as 0 to %.0f", s.lo, s.hi, white(t))
}
