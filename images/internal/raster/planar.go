package raster

import "io"

// WritePlanar writes each page's channels one after another, without the alpha.
func (p *Packer) WritePlanar(w io.Writer, b Bands) error {
	b = b.WithoutAlpha()
	each := b.Each
	if b.Channels > 1 {
		each = b.EachPage
	}
	return each(func(planes [][]float64) error {
		for _, plane := range planes {
			if err := p.Write(w, plane); err != nil {
				return err
			}
		}
		return nil
	})
}
