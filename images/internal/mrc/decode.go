package mrc

import (
	"encoding/binary"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// Open opens a file so that columns run along X, rows along Y and pages along Z.
func Open(src raster.Source) (*raster.Image, error) {
	b, err := raster.ReadAt(src, src.Size, 0, headerSize)
	if err != nil {
		return nil, err
	}
	h, order, err := parseHeader(b)
	if err != nil {
		return nil, err
	}
	e, err := h.encoding()
	if err != nil {
		return nil, err
	}
	shape := raster.Shape{Channels: 1, Cols: int(h.Size[0]), Rows: int(h.Size[1]), Pages: int(h.Size[2])}
	shape.Type, _ = e.Type()
	layout := raster.Layout{Offset: headerSize + int64(h.Extended), Encoding: e, BigEndian: order == binary.BigEndian}
	im, err := layout.Open(src, raster.Header{Shape: shape, PixelSize: h.pixelSize()})
	if axes, _ := h.axes(); err == nil && axes != [3]int{0, 1, 2} {
		return permuted(im, axes), nil
	}
	return im, err
}

// permuted turns an image whose columns, rows and pages run along the given axes.
func permuted(stored *raster.Image, axes [3]int) *raster.Image {
	var size [3]int
	size[axes[0]], size[axes[1]], size[axes[2]] = stored.Cols, stored.Rows, stored.Pages
	h := stored.Header
	h.Cols, h.Rows, h.Pages = size[0], size[1], size[2]
	return raster.Lazy(h, func() (*images.Array, error) {
		a, err := h.New()
		if err != nil {
			return nil, err
		}
		step, section := [3]int{1, a.Cols, a.Rows * a.Cols}, make([]float64, stored.Rows*stored.Cols)
		for k := range stored.Pages {
			if err := stored.Fill([][]float64{section}, k, 0, stored.Rows); err != nil {
				return nil, err
			}
			for i := range stored.Rows {
				for j, v := range section[i*stored.Cols:][:stored.Cols] {
					a.Data[j*step[axes[0]]+i*step[axes[1]]+k*step[axes[2]]] = v
				}
			}
		}
		return a, nil
	})
}
