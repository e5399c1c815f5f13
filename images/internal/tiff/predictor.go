package tiff

import "encoding/binary"

// The values of Predictor.
const (
	noPredictor         = 1
	horizontalPredictor = 2
	floatPredictor      = 3
)

// undoHorizontal adds to each little-endian sample of a row the one that lies
// step samples before it (TIFF 6.0, section 14).
func undoHorizontal(row []byte, size, step int) {
	le, back := binary.LittleEndian, size*step
	switch size {
	case 1:
		for i := back; i < len(row); i++ {
			row[i] += row[i-back]
		}
	case 2:
		for i := back; i < len(row); i += 2 {
			le.PutUint16(row[i:], le.Uint16(row[i:])+le.Uint16(row[i-back:]))
		}
	case 4:
		for i := back; i < len(row); i += 4 {
			le.PutUint32(row[i:], le.Uint32(row[i:])+le.Uint32(row[i-back:]))
		}
	case 8:
		for i := back; i < len(row); i += 8 {
			le.PutUint64(row[i:], le.Uint64(row[i:])+le.Uint64(row[i-back:]))
		}
	}
}

// undoFloat fills dst with the little-endian samples of a row. Whatever the
// file's byte order, the row holds the highest byte of every sample, then the
// next highest and so on, all as differences of bytes.
func undoFloat(dst, row []byte, size, step int) {
	undoHorizontal(row, 1, step)
	n := len(row) / size
	for b := range size {
		for i, v := range row[b*n : (b+1)*n] {
			dst[i*size+size-1-b] = v
		}
	}
}
