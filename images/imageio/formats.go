package imageio

import (
	"io"
	"slices"
	"strings"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/ifd"
	"github.com/plateau-recon/plateau/images/internal/jpeg"
	"github.com/plateau-recon/plateau/images/internal/npy"
	"github.com/plateau-recon/plateau/images/internal/png"
	"github.com/plateau-recon/plateau/images/internal/tiff"
)

// A Format describes a kind of file that Read accepts.
type Format struct {
	Name       string
	Extensions []string // in lower case, with the dot; the usual one first
	Writable   bool     // whether Write produces it
	Stacks     bool     // whether it holds more than one page
}

type format struct {
	name       string
	extensions []string
	stacks     bool
	magic      []string // A file starts with one of these.
	decode     func(r io.ReaderAt, size int64) (*images.Array, error)
	encode     func(w io.Writer, a *images.Array) (as images.SampleType, clipped int, err error)
}

var formats = []format{
	{name: "PNG", extensions: []string{".png"}, magic: []string{png.Magic}, decode: png.Decode, encode: png.Encode},
	{name: "JPEG", extensions: []string{".jpg", ".jpeg"}, magic: []string{jpeg.Magic}, decode: jpeg.Decode},
	{name: "TIFF", extensions: []string{".tif", ".tiff"}, stacks: true, magic: ifd.Magic, decode: tiff.Decode, encode: tiff.Encode},
	{name: "NumPy", extensions: []string{".npy"}, stacks: true, magic: []string{npy.Magic}, decode: npy.Decode, encode: npy.Encode},
}

// Formats lists the formats.
func Formats() []Format {
	list := make([]Format, len(formats))
	for i, f := range formats {
		list[i] = Format{Name: f.name, Extensions: slices.Clone(f.extensions), Writable: f.encode != nil, Stacks: f.stacks}
	}
	return list
}

// alternatives returns "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
