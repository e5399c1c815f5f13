package bmp

import (
	"bufio"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"slices"
	"strings"

	"golang.org/x/image/bmp"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// Matches tells a bitmap from text that starts with the same two letters.
func Matches(head string) bool {
	return head == "B" || strings.HasPrefix(head, "BM") && (len(head) < 18 || head[16:18] == "\x00\x00")
}

// Open decodes a BMP file.
func Open(src raster.Source) (*raster.Image, error) { return raster.Decoded(decode(src)) }

func decode(src raster.Source) (*images.Array, error) {
	config, err := bmp.DecodeConfig(plain(src))
	if err != nil {
		return nil, explain(err)
	}
	depth, err := raster.ReadAt(src, src.Size, depthOffset, 2)
	if err != nil {
		return nil, err
	}
	shape := raster.Shape{Pages: 1, Channels: 1, Rows: config.Height, Cols: config.Width, Type: images.Uint8}
	if err := raster.CheckRoom(shape.Samples()*float64(binary.LittleEndian.Uint16(depth))/8, src.Size); err != nil {
		return nil, err
	}
	if err := shape.Check(); err != nil {
		return nil, err
	}
	picture, err := bmp.Decode(bufio.NewReader(plain(src)))
	if err != nil {
		return nil, explain(err)
	}
	var pix []byte
	switch p := picture.(type) {
	case *image.Paletted:
		palette, _ := config.ColorModel.(color.Palette)
		return raster.FromPalette(shape, p.Pix, palette)
	case *image.RGBA:
		pix = p.Pix
	case *image.NRGBA:
		pix, shape.Alpha = p.Pix, !p.Opaque()
	}
	shape.Channels = 3
	a, err := shape.New()
	if err != nil {
		return nil, err
	}
	for c, plane := range raster.Planes(a, 0) {
		raster.EncodingOf(a.Type).Decode(plane, pix[c:], 4)
	}
	// Many programs leave the fourth byte zero, and do not mean it as alpha.
	if shape.Alpha && slices.Max(a.Alpha) == 0 {
		a.Alpha = nil
	}
	raster.NormalizeAlpha(a.Alpha, raster.Opaque(a.Type))
	return a, nil
}

func explain(err error) error {
	if errors.Is(err, bmp.ErrUnsupported) {
		return errors.New("unsupported kind of BMP: save it uncompressed for Windows in 8 or 24 bits, or as PNG")
	}
	return raster.Truncation(err)
}
