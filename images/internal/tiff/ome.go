package tiff

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"

	"github.com/plateau-recon/plateau/images"
)

// attributes are those of one XML element.
type attributes map[string]string

// An ome is the first Pixels element of OME-XML, with the TiffData elements in
// it. It is zero for other descriptions.
type ome struct {
	pixels attributes
	runs   []attributes
}

// parseOME reads as far as it can, since a long description is cut.
func parseOME(description string) (o ome) {
	for decoder := xml.NewDecoder(strings.NewReader(description)); ; {
		token, err := decoder.RawToken()
		if err != nil {
			return o
		}
		element, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		values := attributes{}
		for _, a := range element.Attr {
			values[a.Name.Local] = a.Value
		}
		switch name := element.Name.Local; {
		case name == "Pixels" && o.pixels != nil:
			return o
		case name == "Pixels":
			o.pixels = values
		case name == "TiffData":
			o.runs = append(o.runs, values)
		}
	}
}

func (o ome) pixelSize() images.PixelSize {
	along := func(axis string) float64 {
		return measure(o.pixels["PhysicalSize"+axis], unit(cmp.Or(o.pixels["PhysicalSize"+axis+"Unit"], "µm")))
	}
	return images.PixelSize{X: along("X"), Y: along("Y"), Z: along("Z")}
}

// hyperstack returns the axes of the directories as claimed. SizeC counts each
// of the samples in a pixel, which share a directory.
func (o ome) hyperstack(samples int) images.Hyperstack {
	return images.Hyperstack{
		Channels: axisLength(o.pixels["SizeC"]) / samples, Slices: axisLength(o.pixels["SizeZ"]), Frames: axisLength(o.pixels["SizeT"]),
		Interval: measure(o.pixels["TimeIncrement"], seconds[cmp.Or(o.pixels["TimeIncrementUnit"], "s")]),
	}
}

// directories returns the directory of each of the n planes, which are counted
// in DimensionOrder with the given steps. A TiffData element puts a run of planes
// elsewhere. It returns nil unless every directory is used once.
func (o ome) directories(step map[rune]int, n int) []int {
	places := make([]int, n)
	for i := range places {
		places[i] = i
	}
	inOrder := slices.Clone(places)
	for _, run := range o.runs {
		number := func(key string, fallback int) int {
			if v, err := strconv.Atoi(run[key]); err == nil {
				return min(max(v, 0), n)
			}
			return fallback
		}
		plane, first, count := 0, number("IFD", 0), n
		if run["IFD"] != "" {
			count = 1
		}
		for axis, by := range step {
			plane = int(min(int64(plane)+int64(number("First"+string(axis), 0))*int64(by), int64(n)))
		}
		copy(places[plane:], inOrder[first:min(first+number("PlaneCount", count), n)])
	}
	if !slices.Equal(slices.Sorted(slices.Values(places)), inOrder) {
		return nil
	}
	return places
}
