package cli

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
)

const groupScan = "Raw scans"

func scanFlags() []cli.Flag {
	return []cli.Flag{
		toggle(groupScan, "projections", "the input has one page for each angle, and one row for each slice"),
		option(groupScan, "flats", "", "divide by the open-beam frames in `FILE`; implies --log"),
		option(groupScan, "darks", "", "subtract the no-beam frames in `FILE`; implies --log"),
		toggle(groupScan, "log", "the input holds counts; without --flats, the open beam is taken from its sides"),
		toggle(groupScan, "stripes", "remove the stripes that become rings"),
		option(groupScan, "slices", "", "reconstruct only the slices `A:B`, from 0 and without B"),
		option(groupScan, "pixel-size", "", "the detector's pixel `LENGTH`, such as 0.65um: values become attenuation per that unit"),
	}
}

// A scanChoice is what the flags say of the way from a file to sinograms.
type scanChoice struct {
	projections, transpose bool
	log, stripes           bool
	flats, darks, mask     sideFile
	slices                 sliceRange
	memory                 memory
}

// A sideFile is an optional image that goes with every input.
type sideFile struct {
	flag, path string
	*stack     // nil if there is none
}

func readScan(r *reader, q request) *scanChoice {
	return &scanChoice{
		projections: r.Bool("projections"),
		transpose:   r.Bool("transpose"),
		log:         r.Bool("log") || r.IsSet("flats") || r.IsSet("darks"),
		stripes:     r.Bool("stripes"),
		flats:       sideFile{flag: "--flats", path: read(r, "flats", parsePath)},
		darks:       sideFile{flag: "--darks", path: read(r, "darks", parsePath)},
		mask:        sideFile{flag: "--mask", path: q.mask},
		slices:      read(r, "slices", parseSlices),
		memory:      q.memory,
	}
}

func (c *scanChoice) load() (err error) {
	for _, f := range []*sideFile{&c.flats, &c.darks, &c.mask} {
		if f.stack, err = openStack(f.flag, f.path); err != nil {
			return err
		}
		if f.stack != nil && c.transpose {
			f.stack = f.transposed()
		}
	}
	return nil
}

func (c *scanChoice) close() {
	for _, f := range []sideFile{c.flats, c.darks, c.mask} {
		f.close()
	}
}

// A sliceRange runs from lo up to hi, which is left out. A hi of 0 is the end.
type sliceRange struct{ lo, hi int }

func parseSlices(text string) (sliceRange, error) {
	from, to, isRange := strings.Cut(text, ":")
	lo, loErr := wholeNumber(0, math.MaxInt32-1)(cmp.Or(from, "0"))
	hi, hiErr := lo+1, error(nil)
	if to != "" {
		hi, hiErr = wholeNumber(0, math.MaxInt32)(to)
	}
	switch {
	case text == "" || loErr != nil || hiErr != nil:
		return sliceRange{}, fmt.Errorf("%q is not A:B, A:, :B or one slice, in whole numbers from 0", text)
	case hi <= lo:
		return sliceRange{}, fmt.Errorf("%s is empty, as its end is left out: %d:%d is slice %d", text, lo, lo+1, lo)
	case isRange && to == "":
		hi = 0
	}
	return sliceRange{lo, hi}, nil
}

// within returns the range for a scan of n slices.
func (s sliceRange) within(n int) (sliceRange, error) {
	if s.hi = cmp.Or(s.hi, n); s.lo >= n || s.hi > n {
		return s, fmt.Errorf("it has %s: keep --slices within 0:%d", plural(n, "slice"), n)
	}
	return s, nil
}

// A length is a number of some unit. A bare number has no unit, and no metres.
type length struct {
	value, metres float64
	unit          string
}

var metresPer = map[string]float64{"": 0, "nm": 1e-9, "um": 1e-6, "µm": 1e-6, "μm": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1}

func parseLength(text string) (length, error) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	unit := strings.ToLower(text[len(number):])
	value, err := parsePositive(number)
	metres, known := metresPer[unit]
	if err != nil || !known || value < 1e-15 || value > 1e15 {
		return length{}, fmt.Errorf("%q is not a length such as 0.65um: the units are nm, um, mm, cm and m", text)
	}
	return length{value, value * metres, unit}, nil
}
