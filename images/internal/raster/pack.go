package raster

import (
	"io"
	"math"
	"slices"

	"github.com/plateau-recon/plateau/images"
)

// ChunkSize is how many bytes to convert at a time: enough to make system
// calls rare, and few enough to stay in the cache.
const ChunkSize = 128 << 10

// A Packer stores samples pixel by pixel: the channels of a pixel together, and
// its alpha after them.
type Packer struct {
	As        images.SampleType
	Alpha     bool // whether the last plane is alpha
	BigEndian bool
	// Clipped counts the samples so far that an integer type could not hold.
	Clipped int

	alpha  []float64 // one chunk, in the file's units
	buffer []byte
}

// Pack fills dst with pixels of the planes, from the given one on.
func (p *Packer) Pack(dst []byte, planes [][]float64, first int) {
	size := EncodingOf(p.As).Size
	step := len(planes) * size
	for c, plane := range planes {
		plane = plane[first : first+len(dst)/step]
		if !p.Alpha || c < len(planes)-1 {
			p.Clipped += encode(dst[c*size:], step, plane, p.As)
			continue
		}
		p.alpha = p.alpha[:0]
		opaque := Opaque(p.As)
		for _, v := range plane {
			p.alpha = append(p.alpha, v*opaque)
		}
		encode(dst[c*size:], step, p.alpha, p.As)
	}
	if p.BigEndian {
		Swap(dst, size)
	}
}

// Write writes all the pixels of the planes.
func (p *Packer) Write(w io.Writer, planes ...[]float64) error {
	pixels, size := len(planes[0]), len(planes)*EncodingOf(p.As).Size
	chunk := min(pixels, ChunkSize/size)
	p.buffer = slices.Grow(p.buffer[:0], chunk*size)
	for first := 0; first < pixels; first += chunk {
		b := p.buffer[:min(chunk, pixels-first)*size]
		p.Pack(b, planes, first)
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return nil
}

// Stream writes head and then all the bands, and returns what an [Encoder] does.
func (p *Packer) Stream(w io.Writer, head []byte, b Bands) (as images.SampleType, clipped int, err error) {
	if _, err := w.Write(head); err != nil {
		return 0, 0, err
	}
	p.Alpha = b.Alpha
	err = b.Each(func(planes [][]float64) error { return p.Write(w, planes...) })
	return p.As, p.Clipped, err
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
