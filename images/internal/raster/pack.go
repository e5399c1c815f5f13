package raster

import (
	"io"
	"math"

	"github.com/plateau-recon/plateau/images"
)

// ChunkSize is how many bytes to convert at a time: enough to make system
// calls rare, and few enough to stay in the cache.
const ChunkSize = 128 << 10

// A Packer stores an array pixel by pixel: little-endian, the channels of a
// pixel together, and its alpha after them.
type Packer struct {
	// Clipped counts the samples so far that an integer type could not hold.
	Clipped int

	array *images.Array
	as    images.SampleType
	alpha []float64 // one chunk, in the file's units
}

// NewPacker returns a packer that stores a's samples as the given type.
func NewPacker(a *images.Array, as images.SampleType) *Packer {
	return &Packer{array: a, as: as}
}

// Samples returns the number of samples in a pixel.
func (p *Packer) Samples() int {
	if p.array.Alpha != nil {
		return p.array.Channels + 1
	}
	return p.array.Channels
}

// PixelSize returns the number of bytes in a pixel.
func (p *Packer) PixelSize() int { return p.Samples() * EncodingOf(p.as).Size }

// Pack fills dst with pixels of a page, from the given one on.
func (p *Packer) Pack(dst []byte, page, first int) {
	a, size, step := p.array, EncodingOf(p.as).Size, p.PixelSize()
	n := len(dst) / step
	for c := range a.Channels {
		p.Clipped += encode(dst[c*size:], step, a.Plane(page, c).Data[first:first+n], p.as)
	}
	if a.Alpha == nil {
		return
	}
	p.alpha = p.alpha[:0]
	opaque := Opaque(p.as)
	for _, v := range Alpha(a, page)[first : first+n] {
		p.alpha = append(p.alpha, v*opaque)
	}
	encode(dst[a.Channels*size:], step, p.alpha, p.as)
}

// Stream writes all the pixels of all the pages.
func (p *Packer) Stream(w io.Writer) error {
	pixels, size := p.array.Rows*p.array.Cols, p.PixelSize()
	chunk := min(pixels, ChunkSize/size)
	buffer := make([]byte, chunk*size)
	for page := range p.array.Pages {
		for first := 0; first < pixels; first += chunk {
			b := buffer[:min(chunk, pixels-first)*size]
			p.Pack(b, page, first)
			if _, err := w.Write(b); err != nil {
				return err
			}
		}
	}
	return nil
}

// encode stores src at every step-th byte of dst, and counts what it clips.
func encode(dst []byte, step int, src []float64, as images.SampleType) (clipped int) {
	switch as {
	case images.Float64:
		for i, v := range src {
			le.PutUint64(dst[i*step:], math.Float64bits(v))
		}
	case images.Float32:
		for i, v := range src {
			le.PutUint32(dst[i*step:], math.Float32bits(float32(v)))
		}
	default:
		return encodeIntegers(dst, step, src, as)
	}
	return 0
}

func encodeIntegers(dst []byte, step int, src []float64, as images.SampleType) (clipped int) {
	lo, hi := as.Range()
	size := EncodingOf(as).Size
	for i, v := range src {
		v = math.RoundToEven(v)
		switch {
		case v >= lo && v <= hi:
		case math.IsNaN(v):
			v = 0
			clipped++
		default:
			v = min(max(v, lo), hi)
			clipped++
		}
		switch n := int64(v); size {
		case 1:
			dst[i*step] = byte(n)
		case 2:
			le.PutUint16(dst[i*step:], uint16(n))
		default:
			le.PutUint32(dst[i*step:], uint32(n))
		}
	}
	return clipped
}
