package npz

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/choice"
	"github.com/plateau-recon/plateau/images/internal/inflate"
	"github.com/plateau-recon/plateau/images/internal/npy"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// Magic starts a zip archive that is not empty.
const Magic = "PK\x03\x04"

const (
	maxArrays = 1 << 16
	// maxOverhead is more than the header of any .npy file that is read.
	maxOverhead = 2 << 20
)

// Open opens the array that src.Member names.
func Open(src raster.Source) (*raster.Image, error) {
	members, err := list(src)
	if err != nil {
		return nil, err
	}
	items := make([]choice.Item, len(members))
	for i, f := range members {
		items[i].Name = strings.TrimSuffix(f.Name, ".npy")
		if items[i].Name == src.Member {
			return open(src, f)
		}
	}
	for i, f := range members {
		items[i].Kind = "not an image"
		if im, err := open(src, f); err == nil {
			items[i].Kind, items[i].Axes, items[i].Readable = kind(im.Shape), []int{im.Pages, im.Rows, im.Cols, im.Channels}, true
		}
	}
	i, err := choice.Pick(items, src.Member)
	if err != nil {
		return nil, err
	}
	return open(src, members[i])
}

func list(src raster.Source) ([]*zip.File, error) {
	archive, err := zip.NewReader(src, src.Size)
	if archive == nil {
		return nil, fmt.Errorf("the zip archive is truncated or damaged: %w", err)
	}
	var members []*zip.File
	for _, f := range archive.File {
		if strings.HasSuffix(f.Name, ".npy") {
			members = append(members, f)
		}
	}
	switch {
	case len(members) == 0:
		return nil, errors.New("the zip archive holds no NumPy arrays: unpack it")
	case len(members) > maxArrays:
		return nil, fmt.Errorf("the archive holds more than the limit of %d arrays", maxArrays)
	}
	return members, nil
}

func kind(s raster.Shape) string {
	text := fmt.Sprintf("%dx%d", s.Rows, s.Cols)
	if s.Pages > 1 {
		text = strconv.Itoa(s.Pages) + "x" + text
	}
	if s.Planes() > 1 {
		text += "x" + strconv.Itoa(s.Planes())
	}
	return text
}

func open(src raster.Source, f *zip.File) (*raster.Image, error) {
	im, err := openMember(src, f)
	if err != nil {
		return nil, fmt.Errorf("variable %.80q: %w", strings.TrimSuffix(f.Name, ".npy"), err)
	}
	return im, nil
}

func openMember(src raster.Source, f *zip.File) (*raster.Image, error) {
	offset, err := f.DataOffset()
	if err != nil {
		return nil, raster.Truncation(err)
	}
	if err := raster.CheckRoom(float64(offset)+float64(f.CompressedSize64), src.Size); err != nil {
		return nil, err
	}
	packed := int64(f.CompressedSize64)
	switch {
	case f.Flags&1 != 0 || f.Method != zip.Store && f.Method != zip.Deflate:
		return nil, errors.New("it is encrypted, or compressed otherwise than by Deflate: unpack the archive")
	case f.Method == zip.Store:
		return npy.Open(raster.Source{ReaderAt: io.NewSectionReader(src, offset, packed), Size: packed})
	}
	return openDeflated(f, int64(min(f.UncompressedSize64, uint64(packed)*raster.DeflateRatio)))
}

func openDeflated(f *zip.File, size int64) (*raster.Image, error) {
	stream := inflate.New(func() (io.Reader, error) { return f.Open() })
	im, err := npy.Open(raster.Source{ReaderAt: stream, Size: size})
	if err != nil {
		return nil, err
	}
	if float64(size) > 8*im.Samples()+maxOverhead {
		return nil, inflate.ErrSurplus
	}
	// Fortran order needs to seek, so the member is inflated into memory.
	return raster.Lazy(im.Header, func() (*images.Array, error) {
		if err := im.Check(); err != nil {
			return nil, err
		}
		if err := stream.Verify(size); err != nil {
			return nil, err
		}
		b, err := raster.ReadAt(stream, size, 0, uint64(size))
		if err != nil {
			return nil, err
		}
		inflated, err := npy.Open(raster.Source{ReaderAt: bytes.NewReader(b), Size: size})
		if err != nil {
			return nil, err
		}
		return inflated.Read()
	}), nil
}
