package tiff

import (
	"errors"
	"fmt"

	"github.com/plateau-recon/plateau/images/internal/ifd"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// maxTileWidth bounds the padding in a tile that is wider than its picture.
const maxTileWidth = 1 << 16

// A layout says how a page is cut into blocks, which are strips or tiles. They
// run across, then down, then through the samples if those are stored apart.
type layout struct {
	blockRows, blockCols int
	across, down         int
	interleaved          int // samples in a pixel of one block
	blocks               []extent
}

// An extent is a run of bytes in the file.
type extent struct{ offset, length int64 }

// A region is the part of a page that a block covers, without its padding.
type region struct{ sample, top, left, rows, cols int }

func (p *page) region(k int) region {
	top, left := k/p.across%p.down*p.blockRows, k%p.across*p.blockCols
	return region{
		sample: k / (p.across * p.down), top: top, left: left,
		rows: min(p.blockRows, p.shape.Rows-top), cols: min(p.blockCols, p.shape.Cols-left),
	}
}

// covering lists the blocks that hold rows lo to hi of the planes that are not nil.
func (p *page) covering(planes [][]float64, lo, hi int) (blocks []int) {
	for s := 0; s < len(planes); s += p.interleaved {
		if p.interleaved == 1 && planes[s] == nil {
			continue
		}
		for k := lo / p.blockRows * p.across; k < ((hi-1)/p.blockRows+1)*p.across; k++ {
			blocks = append(blocks, s*p.down*p.across+k)
		}
	}
	return blocks
}

// rowSize returns the bytes in one row of a block.
func (p *page) rowSize() int64 {
	return (int64(p.blockCols)*int64(p.interleaved)*int64(p.bits) + 7) / 8
}

// leastBlockSize returns the fewest bytes that block k can be stored in.
func (p *page) leastBlockSize(k int) float64 {
	return max(1, float64(p.region(k).rows)*float64(p.rowSize())/p.codec.ratio)
}

// leastSize returns the fewest bytes that the page can be stored in.
func (p *page) leastSize() (size float64) {
	for k := range p.blocks {
		size += p.leastBlockSize(k)
	}
	return size
}

func (p *page) readLayout(d *ifd.Directory, size int64) error {
	if err := raster.CheckRoom(float64(p.shape.Rows)*float64(p.shape.Cols)*float64(p.samples*p.bits)/8/p.codec.ratio, size); err != nil {
		return err
	}
	if err := p.shape.Check(); err != nil {
		return err
	}
	rows, cols := p.shape.Rows, p.shape.Cols
	offsets, lengths := ifd.StripOffsets, ifd.StripByteCounts
	p.blockRows, p.blockCols = count(d, ifd.RowsPerStrip, rows), cols
	if width := count(d, ifd.TileWidth, 0); width != 0 {
		offsets, lengths = ifd.TileOffsets, ifd.TileByteCounts
		p.blockRows, p.blockCols = count(d, ifd.TileLength, 0), width
	}
	if p.blockRows < 1 || p.blockCols > cols+maxTileWidth {
		return fmt.Errorf("damaged TIFF: strips or tiles of %d x %d pixels", p.blockRows, p.blockCols)
	}
	p.down, p.across = (rows-1)/p.blockRows+1, (cols-1)/p.blockCols+1
	p.interleaved = p.samples
	if d.Value(ifd.PlanarConfiguration, 1) == 2 {
		p.interleaved = 1
	}
	n := p.down * p.across * (p.samples / p.interleaved)
	return p.locateBlocks(n, d.Values(offsets, n), d.Values(lengths, n), size)
}

func (p *page) locateBlocks(n int, offsets, lengths []uint64, size int64) error {
	// Some instruments leave out the lengths of uncompressed strips.
	implied := len(lengths) == 0 && p.codec == codecs[uncompressed]
	if n < 1 || len(offsets) != n || len(lengths) != n && !implied {
		return fmt.Errorf("damaged TIFF: it does not locate its %d strips or tiles", n)
	}
	p.blocks = make([]extent, n)
	for k, offset := range offsets {
		least := p.leastBlockSize(k)
		length := least
		if !implied {
			length = float64(lengths[k])
		}
		if length < least {
			return errors.New("damaged TIFF: a strip or tile is too short for its pixels")
		}
		if p.codec == codecs[uncompressed] {
			length = least // Some overstate the last strip.
		}
		if err := raster.CheckRoom(float64(offset)+length, size); err != nil {
			return err
		}
		p.blocks[k] = extent{int64(offset), int64(length)}
	}
	return nil
}
