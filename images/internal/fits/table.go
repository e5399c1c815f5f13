package fits

import (
	"encoding/binary"
	"io"
	"math"
	"regexp"
	"strconv"

	"github.com/plateau-recon/plateau/images/internal/raster"
)

// columnForm matches the columns that a compressed image has: a number, or the
// length and place of an array in the heap.
var columnForm = regexp.MustCompile(`^1?([JDPQ])`)

var columnSizes = map[string]int{"J": 4, "D": 8, "P": 8, "Q": 16}

// A table is the binary table that holds one tile in each row.
type table struct {
	data        *io.SectionReader
	width, rows int
	heap        uint64
	columns     map[string]column
}

type column struct {
	form   string
	offset int
}

func parseTable(r io.ReaderAt, h header, u unit) (t table, err error) {
	axes, err := h.axes("NAXIS")
	if err != nil || len(axes) != 2 {
		return t, damaged("NAXIS")
	}
	t = table{data: io.NewSectionReader(r, u.data, int64(u.bytes)), width: axes[0], rows: axes[1], columns: map[string]column{}}
	heap, err := h.number("THEAP", float64(t.width)*float64(t.rows))
	if err != nil || heap < 0 || heap > u.bytes {
		return t, damaged("THEAP")
	}
	t.heap = uint64(heap)
	for i, offset := 1, 0; offset < t.width; i++ {
		n := strconv.Itoa(i)
		match := columnForm.FindStringSubmatch(h.value("TFORM" + n))
		if match == nil || offset+columnSizes[match[1]] > t.width {
			return t, damaged("TFORM" + n)
		}
		t.columns[h.value("TTYPE"+n)] = column{match[1], offset}
		offset += columnSizes[match[1]]
	}
	return t, nil
}

func (t table) read(offset, n uint64) ([]byte, error) {
	return raster.ReadAt(t.data, t.data.Size(), offset, n)
}

// number returns a field of a row, or the fallback if there is no such column.
func (t table) number(row []byte, name string, fallback float64) float64 {
	switch c := t.columns[name]; c.form {
	case "J":
		return float64(int32(binary.BigEndian.Uint32(row[c.offset:])))
	case "D":
		return math.Float64frombits(binary.BigEndian.Uint64(row[c.offset:]))
	}
	return fallback
}

// array returns the bytes that a field of a row points to, if any.
func (t table) array(row []byte, name string) ([]byte, error) {
	be := binary.BigEndian
	switch c := t.columns[name]; c.form {
	case "P":
		return t.read(t.heap+uint64(be.Uint32(row[c.offset+4:])), uint64(be.Uint32(row[c.offset:])))
	case "Q":
		return t.read(t.heap+be.Uint64(row[c.offset+8:]), be.Uint64(row[c.offset:]))
	}
	return nil, nil
}
