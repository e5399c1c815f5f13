package npy

import (
	"bufio"
	"io"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// Decode reads a .npy file of the given size.
func Decode(r io.ReaderAt, size int64) (*images.Array, error) {
	h, err := readHeader(r, size)
	if err != nil {
		return nil, err
	}
	shape, err := h.shape()
	if err != nil {
		return nil, err
	}
	if err := raster.CheckRoom(float64(h.size)+shape.Samples()*float64(h.encoding.Size), size); err != nil {
		return nil, err
	}
	a, err := shape.New()
	if err != nil {
		return nil, err
	}
	read := h.readRowMajor
	if h.fortran {
		read = h.readColumnMajor
	}
	if err := read(a, bufio.NewReader(io.NewSectionReader(r, h.size, size-h.size))); err != nil {
		return nil, err
	}
	raster.NormalizeAlpha(a.Alpha, raster.Opaque(a.Type))
	return a, nil
}

// readRowMajor reads samples in which the channel varies fastest, then the
// column, the row and the page.
func (h header) readRowMajor(a *images.Array, r io.Reader) error {
	pixels := a.Rows * a.Cols
	pixelSize := len(raster.Planes(a, 0)) * h.encoding.Size
	chunk := min(pixels, raster.ChunkSize/pixelSize)
	buffer := make([]byte, chunk*pixelSize)
	for page := range a.Pages {
		planes := raster.Planes(a, page)
		for first := 0; first < pixels; first += chunk {
			n := min(chunk, pixels-first)
			if err := h.fill(buffer[:n*pixelSize], r); err != nil {
				return err
			}
			for c, plane := range planes {
				h.encoding.Decode(plane[first:first+n], buffer[c*h.encoding.Size:], len(planes))
			}
		}
	}
	return nil
}

// readColumnMajor reads samples in which the page varies fastest, then the row,
// the column and the channel.
func (h header) readColumnMajor(a *images.Array, r io.Reader) error {
	buffer := make([]byte, a.Pages*a.Rows*h.encoding.Size)
	column := make([]float64, a.Rows)
	for c := range raster.Planes(a, 0) {
		for j := range a.Cols {
			if err := h.fill(buffer, r); err != nil {
				return err
			}
			for page := range a.Pages {
				h.encoding.Decode(column, buffer[page*h.encoding.Size:], a.Pages)
				plane := raster.Planes(a, page)[c]
				for i, v := range column {
					plane[i*a.Cols+j] = v
				}
			}
		}
	}
	return nil
}

// fill reads samples, and leaves them little-endian.
func (h header) fill(b []byte, r io.Reader) error {
	if _, err := io.ReadFull(r, b); err != nil {
		return raster.Truncation(err)
	}
	if h.bigEndian {
		raster.Swap(b, h.encoding.Size)
	}
	return nil
}
