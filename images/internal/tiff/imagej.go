package tiff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
)

// An imageJ is a description in ImageJ's form, with a key=value on each line.
// It is empty for the files of other programs.
type imageJ string

// borrowedVersion is the first line that tifffile and this package write.
const borrowedVersion = "ImageJ=1.11a\n"

var displayModes = []string{"composite", "color", "grayscale"}

func parseImageJ(description string) imageJ {
	if !strings.HasPrefix(description, "ImageJ=") {
		return ""
	}
	return imageJ(description)
}

// value returns an entry, or "".
func (j imageJ) value(key string) string {
	_, rest, _ := strings.Cut(string(j), "\n"+key+"=")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.TrimSpace(line)
}

// hyperstack returns the axes as claimed, which may not fit the pages.
func (j imageJ) hyperstack() images.Hyperstack {
	h := images.Hyperstack{
		Channels: axisLength(j.value("channels")), Slices: axisLength(j.value("slices")), Frames: axisLength(j.value("frames")),
		Interval: measure(j.value("finterval"), seconds[cmp.Or(j.value("tunit"), "sec")]),
	}
	if i := slices.Index(displayModes, j.value("mode")); i >= 0 {
		h.Mode = displayModes[i]
	}
	return h
}

// axisLength returns 1 for a length that is not given, and 0 for one that is no count.
func axisLength(text string) int {
	n, err := strconv.Atoi(cmp.Or(text, "1"))
	if err != nil || n < 0 || n > maxPages {
		return 0
	}
	return n
}

// signed reports whether unsigned 16-bit samples stand for signed ones. ImageJ
// stores those plus 32768, with the straight line that takes it off again.
func (j imageJ) signed() bool {
	return j.value("cf") == "0" && j.value("c0") == "-32768.0" && j.value("c1") == "1.0"
}

// lookupTable reports whether a palette only tints measured values for the
// screen. Old versions do not mark true palettes, but those are not gradual.
func (j imageJ) lookupTable(palette [][]uint64) bool {
	// In sweeps of one channel from dark to bright: a rainbow makes 6, and 256
	// colours in no order about 250.
	const mostSweeps = 16
	if j == "" || j.value("8bitcolor") == "true" {
		return false
	}
	var travel, top uint64
	for _, table := range palette {
		top = max(top, slices.Max(table))
		for i, v := range table[1:] {
			travel += max(v, table[i]) - min(v, table[i])
		}
	}
	return len(palette[0]) == 256 && travel <= mostSweeps*top
}

// splitsColour reports whether ImageJ makes three channels of each page.
func splitsColour(s raster.Shape) bool {
	return s.Channels == 3 && !s.Alpha && raster.EncodingOf(s.Type).Size == 2
}

// describeStack returns the entries that divide the pages into axes.
func describeStack(h raster.Header) string {
	if h.Pages == 1 {
		return ""
	}
	var text strings.Builder
	count := func(key string, n int) {
		if n > 1 {
			fmt.Fprintf(&text, "%s=%d\n", key, n)
		}
	}
	s := cmp.Or(h.Hyperstack, images.Hyperstack{Channels: 1, Slices: h.Pages, Frames: 1})
	if splitsColour(h.Shape) {
		// On finding "images=", ImageJ reads the pages in one run, which fails for
		// these. The space hides the entry from it, and not from tifffile, which needs it.
		count("images ", h.Pages)
		s.Channels, s.Mode = 3*s.Channels, "composite"
	} else {
		count("images", h.Pages)
	}
	count("channels", s.Channels)
	count("slices", s.Slices)
	count("frames", s.Frames)
	if h.Hyperstack != (images.Hyperstack{}) {
		text.WriteString("hyperstack=true\n")
	}
	if slices.Contains(displayModes, s.Mode) {
		fmt.Fprintf(&text, "mode=%s\n", s.Mode)
	}
	if raster.Length(s.Interval) > 0 {
		fmt.Fprintf(&text, "finterval=%.12g\n", s.Interval)
	}
	return text.String() + "loop=false\n"
}
