package fits

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/plateau-recon/plateau/images/internal/inflate"
)

const gzipMagic = "\x1f\x8b"

func gunzip(r io.ReaderAt, size int64) *inflate.Stream {
	return inflate.New(func() (io.Reader, error) { return gzip.NewReader(io.NewSectionReader(r, 0, size)) })
}

// gunzipTile returns n samples of the given size. A shuffled tile holds the
// first bytes of all its samples, then their second bytes, and so on.
func gunzipTile(packed []byte, n, size int, shuffled bool) ([]byte, error) {
	b := make([]byte, n*size+1)
	if got, err := gunzip(bytes.NewReader(packed), int64(len(packed))).ReadAt(b, 0); got != n*size || err == nil {
		return nil, errTile
	}
	if !shuffled {
		return b[:n*size], nil
	}
	tile := make([]byte, n*size)
	for i := range tile {
		tile[i] = b[i%size*n+i/size]
	}
	return tile, nil
}
