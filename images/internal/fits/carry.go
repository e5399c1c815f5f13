package fits

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// stale matches the keywords that describe how one file stores its samples.
	stale = regexp.MustCompile(`^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|NEXTEND|PCOUNT|GCOUNT|GROUPS|BLOCKED|INHERIT|` +
		`EXTNAME|EXTVER|EXTLEVEL|BSCALE|BZERO|BLANK|DATAMIN|DATAMAX|CHECKSUM|DATASUM|END)$`)
	validKeyword = regexp.MustCompile(`^[A-Z0-9_-]*$`)
	// validValue matches a string, a logical, a number, a complex number or
	// nothing, and then perhaps a comment.
	validValue = regexp.MustCompile(strings.ReplaceAll(`^ *('([^']|'')*'|[TF]|#|\( *# *, *# *\))? *(/.*)?$`,
		"#", `[+-]?(\d+\.?\d*|\.\d+)([ED][+-]?\d+)?`))
)

// carried returns the cards that still hold in another file, in valid form.
func carried(cards []string) []string {
	var kept []string
	dropped := false
	for _, card := range cards {
		card = fmt.Sprintf("%-80.80s", printable(card))
		card = strings.ToUpper(card[:8]) + card[8:]
		if key := keyword(card); key != "CONTINUE" {
			dropped = stale.MatchString(key)
		}
		if !dropped {
			kept = append(kept, repaired(card))
		}
	}
	return kept
}

func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, s)
}

// repaired returns a card that follows the standard: the card itself, the card
// with an exponent in upper case, or failing that its text as a comment.
func repaired(card string) string {
	key := keyword(card)
	if slices.Contains([]string{"", "COMMENT", "HISTORY", "CONTINUE", "HIERARCH"}, key) {
		return card
	}
	if validKeyword.MatchString(key) && card[8:10] == "= " {
		value, _, _ := strings.Cut(card, "/")
		for _, c := range []string{card, strings.ToUpper(value) + card[len(value):]} {
			if validValue.MatchString(c[10:]) {
				return c
			}
		}
	}
	return "COMMENT " + card[:cardSize-8]
}

// inherit adds the cards of the primary header that h does not override.
// A mapping to the world is taken whole or not at all, as two do not mix.
func (h header) inherit(primary header) header {
	own := map[string]bool{}
	for _, card := range h {
		own[keyword(card)] = card[8] == '='
	}
	overridden, placed := false, h.placed()
	for _, card := range primary {
		if key := keyword(card); key != "CONTINUE" {
			overridden = own[key] || stale.MatchString(key) || placed && isCoordinate(card)
		}
		if !overridden {
			h = append(h, card)
		}
	}
	return h
}
