package cli

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
	"github.com/plateau-recon/plateau/internal/gaps"
)

func readOptional(flag, path string) (*images.Array, error) {
	if path == "" {
		return nil, nil
	}
	a, err := imageio.Read(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	if err := checkFinite(a); err != nil && flag != "--mask" {
		return nil, fmt.Errorf("%s: %s: %w", flag, path, err)
	}
	return a, nil
}

func checkFinite(a *images.Array) error {
	if n := gaps.Count(a.Data); n > 0 {
		return fmt.Errorf("it holds NaN or infinite values in %s: replace them first", plural(n, "sample"))
	}
	return nil
}

// maskOf returns the mask of plane i of f. One page or channel serves all.
func (j *job) maskOf(f *file, i int) (images.Plane, error) {
	m := j.maskFile
	if m == nil || f.masked {
		return images.Plane{}, nil
	}
	if m.Rows != f.data.Rows || m.Cols != f.data.Cols || m.Pages != 1 && m.Pages != f.data.Pages {
		return images.Plane{}, fmt.Errorf("--mask: %s is %s, but %s is %s", j.mask, shape(m), f.input, shape(f.data))
	}
	page, channel := f.place(i)
	return m.Plane(page%m.Pages, channel%m.Channels), nil
}

// companions returns the plane of a truth or a start that goes with each plane
// of f. A single page serves a whole stack. Without a file they are all empty.
func (f *file) companions(flag, path string, a *images.Array) ([]images.Plane, error) {
	planes := make([]images.Plane, f.data.Pages*f.data.Channels)
	if a == nil {
		return planes, nil
	}
	want := *f.data
	want.Rows, want.Cols = f.instrument.Shape()
	if a.Rows != want.Rows || a.Cols != want.Cols || a.Channels != want.Channels || a.Pages != want.Pages && a.Pages != 1 {
		return nil, fmt.Errorf("%s: %s is %s, but the result for %s is %s", flag, path, shape(a), f.input, shape(&want))
	}
	scale := f.depthScale(a)
	if scale != 1 {
		f.warnings = append(f.warnings, fmt.Sprintf("%s is %s and the data are %s: its values were multiplied by %.6g",
			path, a.Type, f.data.Type, scale))
	}
	for i := range planes {
		page, channel := f.place(i)
		planes[i] = a.Plane(page%a.Pages, channel)
		if scale != 1 {
			planes[i].Data = floats.ScaleTo(make([]float64, len(planes[i].Data)), scale, planes[i].Data)
		}
	}
	return planes, nil
}

// depthScale returns the factor between the white of a's type and that of the
// data's, if the brightness bears it out, and else 1.
func (f *file) depthScale(a *images.Array) float64 {
	scale := white(f.data.Type) / white(a.Type)
	if scale == 1 {
		return 1
	}
	ratio := stat.Mean(f.instrument.Baseline(gaps.Fill(f.data.Plane(0, 0))).Data, nil) / stat.Mean(a.Plane(0, 0).Data, nil)
	if math.Abs(math.Log(ratio/scale)) < math.Abs(math.Log(ratio)) {
		return scale
	}
	return 1
}

func white(t images.SampleType) float64 {
	if _, hi := t.Range(); t.Integer() {
		return hi
	}
	return 1
}

func shape(a *images.Array) string {
	text := fmt.Sprintf("%d x %d", a.Rows, a.Cols)
	if a.Channels > 1 {
		text += " in colour"
	}
	if a.Pages > 1 {
		text += fmt.Sprintf(", %d pages", a.Pages)
	}
	return text
}
