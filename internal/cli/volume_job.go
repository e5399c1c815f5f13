package cli

import "github.com/plateau-recon/plateau/blur"

// runVolume is the rest of deblur under --3d.
func runVolume(c console, r *reader, q request, boundary blur.Boundary) error {
	r.exclusive("3d", "psf-grid")
	v := readVolume(r, boundary)
	if r.err != nil {
		return r.err
	}
	if err := v.load(); err != nil {
		return err
	}
	return newJob(c, r, q, v).run(r.Context.Context)
}

func (*volumeChoice) traits() traits {
	t := new(deblurring).traits()
	t.page = "volume"
	return t
}

func (v *volumeChoice) sources() []string { return []string{v.path} }

func (v *volumeChoice) prepare(input *stack) (*setup, error) {
	s := blurredSetup(input)
	s.screenFaults()
	return s, v.setUp(s.data, s)
}
