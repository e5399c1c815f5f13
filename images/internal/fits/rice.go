package fits

import (
	"errors"
	"math/bits"
)

var errTile = errors.New("damaged tile in a compressed FITS image")

// A bitReader takes bits from the top of each byte. Past the end it gives ones.
type bitReader struct {
	data    []byte
	held    uint64 // the next n bits, at the top
	n       int
	overrun bool
}

func (r *bitReader) load() {
	next := byte(0xff)
	if len(r.data) > 0 {
		next, r.data = r.data[0], r.data[1:]
	} else {
		r.overrun = true
	}
	r.held |= uint64(next) << (56 - r.n)
	r.n += 8
}

func (r *bitReader) take(n int) uint32 {
	for r.n < n {
		r.load()
	}
	v := uint32(r.held >> (64 - n))
	r.held, r.n = r.held<<n, r.n-n
	return v
}

// unary counts the zeros before a one.
func (r *bitReader) unary() uint32 {
	zeros := 0
	for r.held == 0 {
		zeros, r.n = zeros+r.n, 0
		r.load()
	}
	lead := bits.LeadingZeros64(r.held)
	r.take(lead + 1)
	return uint32(zeros + lead)
}

// riceCodes gives, for each size of sample, the bits that hold a block's split,
// and the split that stands for differences stored in full.
var riceCodes = map[int]struct{ splitBits, verbatim int }{1: {3, 6}, 2: {4, 14}, 4: {5, 25}}

// unrice decodes samples of the given size. After the first, each is a
// difference, folded to be positive, whose bits above a split are in unary.
func unrice(dst []int32, src []byte, size, block int) error {
	code, r := riceCodes[size], bitReader{data: src}
	last, spare := r.take(8*size), 32-8*size
	for split, i := 0, 0; i < len(dst) && !r.overrun; i++ {
		if i%block == 0 {
			split = int(r.take(code.splitBits)) - 1
		}
		var folded uint32
		switch {
		case split == code.verbatim:
			folded = r.take(8 * size)
		case split >= 0:
			folded = r.unary() << split
			folded |= r.take(split)
		}
		last += folded>>1 ^ -(folded & 1)
		dst[i] = int32(last<<spare) >> spare
	}
	if r.overrun {
		return errTile
	}
	return nil
}
