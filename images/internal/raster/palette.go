package raster

import (
	"fmt"
	"image/color"
	"slices"

	"github.com/plateau-recon/plateau/images"
)

// FromPalette returns the colours of one page of indices. It has one channel if
// they are all grey, and alpha if one is not opaque.
func FromPalette(shape Shape, indices []byte, palette color.Palette) (*images.Array, error) {
	if top := int(slices.Max(indices)); top >= len(palette) {
		return nil, fmt.Errorf("damaged file: a pixel has index %d in a palette of %d colours", top, len(palette))
	}
	var tables [4][256]float64
	for i, entry := range palette {
		c := color.NRGBAModel.Convert(entry).(color.NRGBA)
		tables[0][i], tables[1][i], tables[2][i] = float64(c.R), float64(c.G), float64(c.B)
		tables[3][i] = float64(c.A) / 255
		shape.Alpha = shape.Alpha || c.A != 255
	}
	if tables[0] != tables[1] || tables[0] != tables[2] {
		shape.Channels = 3
	}
	a, err := shape.New()
	if err != nil {
		return nil, err
	}
	tables[a.Channels] = tables[3]
	for c, plane := range Planes(a, 0) {
		for i, index := range indices {
			plane[i] = tables[c][index]
		}
	}
	return a, nil
}
