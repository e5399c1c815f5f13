package imageio

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// headSize is more than any format needs to be recognised.
const headSize = 512

// Read returns the content of an image file, whatever its extension says. For
// a missing file the error matches [fs.ErrNotExist].
func Read(path string) (*images.Array, error) {
	a, err := read(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return a, nil
}

func read(path string) (*images.Array, error) {
	// Opening a pipe would wait for its writer, so look first.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return decode(file, info.Size())
}

func decode(r io.ReaderAt, size int64) (*images.Array, error) {
	if size == 0 {
		return nil, errors.New("the file is empty")
	}
	head, err := raster.ReadAt(r, size, 0, uint64(min(size, headSize)))
	if err != nil {
		return nil, err
	}
	f, err := recognise(string(head))
	if err != nil {
		return nil, err
	}
	return f.decode(r, size)
}

func recognise(head string) (format, error) {
	var names []string
	for _, f := range formats {
		for _, magic := range f.magic {
			if strings.HasPrefix(head, magic) {
				return f, nil
			}
			if strings.HasPrefix(magic, head) {
				return f, raster.ErrTruncated
			}
		}
		names = append(names, f.name)
	}
	return format{}, fmt.Errorf("not an image in a supported format (%s)", alternatives(names))
}
