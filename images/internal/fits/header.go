package fits

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/plateau-recon/plateau/images/internal/raster"
)

const (
	cardSize  = 80
	blockSize = 36 * cardSize
	// maxHeaderBlocks makes room for 36,000 cards.
	maxHeaderBlocks = 1000
)

// A header is the cards before END, each of 80 bytes.
type header []string

// readHeader returns the header at an offset, and the offset of its data.
func readHeader(r io.ReaderAt, size, offset int64) (header, int64, error) {
	var h header
	for range maxHeaderBlocks {
		block, err := raster.ReadAt(r, size, uint64(offset), blockSize)
		if err != nil {
			return nil, 0, err
		}
		offset += blockSize
		for text := string(block); text != ""; text = text[cardSize:] {
			if keyword(text) == "END" {
				return h, offset, nil
			}
			if text[0] == 0 {
				return nil, 0, damaged("END")
			}
			h = append(h, text[:cardSize])
		}
	}
	return nil, 0, fmt.Errorf("a FITS header has more than the limit of %d cards", len(h))
}

func damaged(key string) error {
	return fmt.Errorf("damaged FITS header: %s is missing or invalid", key)
}

func keyword(card string) string { return strings.TrimRight(card[:8], " \x00") }

// value returns the value of a key without quotes or comment, or "".
func (h header) value(key string) string {
	for _, card := range h {
		if card[8] != '=' || keyword(card) != key {
			continue
		}
		text, quoted := strings.CutPrefix(strings.TrimSpace(card[9:]), "'")
		end := "/"
		if quoted {
			end = "'"
		}
		text, _, _ = strings.Cut(text, end)
		return strings.TrimSpace(text)
	}
	return ""
}

// number returns the value of a key, or the fallback if it has none.
func (h header) number(key string, fallback float64) (float64, error) {
	text := h.value(key)
	if text == "" {
		return fallback, nil
	}
	v, err := strconv.ParseFloat(strings.Replace(strings.ToUpper(text), "D", "E", 1), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, damaged(key)
	}
	return v, nil
}

// count returns the value of a key that must be a whole number from 0 up.
func (h header) count(key string) (int, error) {
	n, err := strconv.Atoi(h.value(key))
	if err != nil || n < 0 {
		return 0, damaged(key)
	}
	return n, nil
}

// card returns a card in the fixed format that the required keywords need.
func card(key, value string) string { return fmt.Sprintf("%-8s= %20s%50s", key, value, "")[:cardSize] }

// without removes the cards of a key, in place.
func (h header) without(key string) header {
	return slices.DeleteFunc(h, func(card string) bool { return keyword(card) == key })
}
