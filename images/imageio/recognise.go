package imageio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/plateau-recon/plateau/images/internal/raster"
)

// headSize is more than any format needs to be recognised.
const headSize = 4096

const hdf5Magic = "\x89HDF\r\n\x1a\n"

var (
	errHDF5  = errors.New(`HDF5 is not read: convert it in Python, with numpy.save("data.npy", h5py.File("FILE")["DATASET"][()])`)
	errMAT73 = errors.New(`MAT 7.3 is HDF5, which is not read: load it in MATLAB and save it again with save("FILE", "-v7")`)
)

func decode(src raster.Source) (*raster.Image, error) {
	if src.Size == 0 {
		return nil, errors.New("the file is empty")
	}
	head, err := raster.ReadAt(src, src.Size, 0, uint64(min(src.Size, headSize)))
	if err != nil {
		return nil, err
	}
	f, err := recognise(string(head))
	if err != nil {
		return nil, err
	}
	if src.Member != "" && !f.members {
		return nil, fmt.Errorf("a %s file holds one array: leave out %q", f.name, ":"+src.Member)
	}
	return f.open(src)
}

func recognise(head string) (format, error) {
	if strings.HasPrefix(head, "MATLAB 7.3") {
		return format{}, errMAT73
	}
	// HDF5 may follow a block of the user's own.
	for _, offset := range []int{0, 512, 1024, 2048} {
		if strings.HasPrefix(head[min(offset, len(head)):], hdf5Magic) {
			return format{}, errHDF5
		}
	}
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
		if f.matches != nil && f.matches(head) {
			return f, nil
		}
		names = append(names, f.name)
	}
	return format{}, fmt.Errorf("not an image in a supported format (%s)", alternatives(slices.Compact(names)))
}
