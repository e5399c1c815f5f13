package npy

import "github.com/plateau-recon/plateau/images/internal/raster"

// Open opens a .npy file.
func Open(src raster.Source) (*raster.Image, error) {
	h, err := readHeader(src, src.Size)
	if err != nil {
		return nil, err
	}
	shape, err := h.shape()
	if err != nil {
		return nil, err
	}
	layout := raster.Layout{Offset: h.size, Encoding: h.encoding, BigEndian: h.bigEndian}
	if h.fortran {
		layout.Order = raster.Reversed
	}
	return layout.Open(src, raster.Header{Shape: shape})
}
