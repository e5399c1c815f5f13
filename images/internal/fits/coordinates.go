package fits

import (
	"regexp"
	"slices"
	"strings"
)

// coordinateKeys matches the keywords that map pixels to the world, with their
// alternates from A to Z and the SIP distortion.
var coordinateKeys = regexp.MustCompile(`^((WCSAXES|WCSNAME|LONPOLE|LATPOLE|(CTYPE|CUNIT|CRPIX|CRVAL|CDELT|CROTA)\d+|(CD|PC|PV|PS)\d+_\d+)[A-Z]?|` +
	`[AB]P?_(ORDER|\d+_\d+))$`)

func isCoordinate(card string) bool { return coordinateKeys.MatchString(keyword(card)) }

// placed reports whether h has a reference pixel, and so a mapping of its own.
func (h header) placed() bool { return h.value("CRPIX1") != "" }

// axesFirst moves WCSAXES and its alternates to the front if one follows
// another coordinate keyword, which the standard forbids.
func (h header) axesFirst() header {
	counts := func(card string) bool { return strings.HasPrefix(card, "WCSAXES") }
	first := slices.IndexFunc(h, func(card string) bool { return isCoordinate(card) && !counts(card) })
	if first < 0 || !slices.ContainsFunc(h[first:], counts) {
		return h
	}
	var front, rest header
	for _, card := range h {
		if counts(card) {
			front = append(front, card)
		} else {
			rest = append(rest, card)
		}
	}
	return append(front, rest...)
}
