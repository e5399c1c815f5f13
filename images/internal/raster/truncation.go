package raster

import (
	"errors"
	"fmt"
	"io"
)

// ErrTruncated says that a file ends before its content does.
var ErrTruncated = errors.New("the file is truncated")

// DeflateRatio is the most that Deflate can expand: 258 bytes from two bits.
const DeflateRatio = 1032

// CheckRoom refuses a header whose samples need more bytes than the file has.
func CheckRoom(need float64, size int64) error {
	if need > float64(size) {
		return fmt.Errorf("%w: its header calls for at least %.0f bytes, and it has %d", ErrTruncated, need, size)
	}
	return nil
}

// ReadAt returns n bytes at an offset of a file of the given size. It checks
// that they are there before it allocates them.
func ReadAt(r io.ReaderAt, size int64, offset, n uint64) ([]byte, error) {
	if offset > uint64(size) || n > uint64(size)-offset {
		return nil, ErrTruncated
	}
	b := make([]byte, n)
	if got, err := r.ReadAt(b, int64(offset)); got < len(b) {
		return nil, Truncation(err)
	}
	return b, nil
}

// Truncation turns an early end of file into ErrTruncated, and passes on any
// other error.
func Truncation(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrTruncated
	}
	return err
}
