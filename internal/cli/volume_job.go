package cli

import (
	"fmt"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/restore"
	"github.com/plateau-recon/plateau/tomo"
)

// runVolume is the rest of deblur under --3d.
func runVolume(c console, r *reader, q request) error {
	r.exclusive("3d", "psf-grid")
	v := readVolume(r)
	precision := read(r, "precision", tomo.ParsePrecision)
	if r.err != nil {
		return r.err
	}
	if precision == tomo.Single {
		c.warn("--precision single has no effect: blur is computed in double")
	}
	if err := v.load(); err != nil {
		return err
	}
	return newJob(c, r, q, v).run(r.Context.Context)
}

func (*volumeChoice) traits() traits      { return deblurring{}.traits() }
func (v *volumeChoice) sources() []string { return []string{v.path} }

func (v *volumeChoice) prepare(data *images.Array) (*setup, error) {
	s := &setup{data: data, alpha: data.Alpha, natural: data.Type, screen: restore.Screen{Dead: true}}
	if _, ceiling := data.Type.Range(); data.Type.Integer() {
		s.screen.Saturation = ceiling
	}
	return s, v.setUp(data, s)
}

// tall returns a stack as one page, with its pages one below the other. It shares
// the samples of a grey one.
func tall(a *images.Array) *images.Array { return tallOf(a, a.Pages) }

// tallOf is tall for so many pages, which may repeat those of a.
func tallOf(a *images.Array, pages int) *images.Array {
	t := &images.Array{Pages: 1, Channels: a.Channels, Rows: pages * a.Rows, Cols: a.Cols, Data: a.Data, Type: a.Type}
	if a.Channels > 1 || pages != a.Pages {
		t.Data = make([]float64, 0, t.Channels*t.Rows*t.Cols)
		for i := range a.Channels * pages {
			t.Data = append(t.Data, a.Plane(i%pages%a.Pages, i/pages).Data...)
		}
	}
	return t
}

// volumeTasks returns one task for each channel of a file, over tall planes.
func (j *job) volumeTasks(f *file) ([]restore.Task, error) {
	flat, s, d := *j, *f.setup, f.data
	for _, c := range []struct {
		flag, path string
		array      **images.Array
	}{{"--truth", j.truth, &flat.truthFile}, {"--x0", j.guess, &flat.guessFile}, {"--mask", j.mask, &flat.maskFile}} {
		a := *c.array
		if a == nil {
			continue
		}
		whole := a.Pages == d.Pages && a.Channels == d.Channels
		if a.Rows != d.Rows || a.Cols != d.Cols || !whole && (c.flag != "--mask" || a.Pages != 1 && a.Pages != d.Pages) {
			return nil, fmt.Errorf("%s: %s is %s, but %s is %s", c.flag, c.path, shape(a), f.input, shape(d))
		}
		*c.array = tallOf(a, d.Pages)
	}
	s.data, s.volume = tall(d), false
	tasks, err := flat.tasks(&file{setup: &s, input: f.input})
	f.warnings = s.warnings
	return tasks, err
}

// restoredVolume returns the tall results of a file as a stack.
func (f *file) restoredVolume() *images.Array {
	d := f.data
	if d.Channels == 1 {
		return &images.Array{Pages: d.Pages, Channels: 1, Rows: d.Rows, Cols: d.Cols, Data: f.outcomes[0].Picture.Data}
	}
	out := images.NewArray(d.Pages, d.Channels, d.Rows, d.Cols)
	for channel, o := range f.outcomes {
		for page := range d.Pages {
			copy(out.Plane(page, channel).Data, o.Picture.Data[page*d.Rows*d.Cols:])
		}
	}
	return out
}
