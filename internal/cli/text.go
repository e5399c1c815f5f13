package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/plateau-recon/plateau/regularize"
)

// printable escapes control characters, so that a file name cannot break a line
// or steer the terminal.
func printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// A line is one labelled fact of a summary or a list.
type line struct{ label, text string }

func linef(label, format string, args ...any) line { return line{label, fmt.Sprintf(format, args...)} }

func printLines(w io.Writer, lines []line) {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, l := range lines {
		fmt.Fprintf(columns, "  %s\t%s\n", l.label, printable(l.text))
	}
	_ = columns.Flush() // as with every print, there is nobody to tell
}

// wantsList says whether a flag has the value that asks for its choices.
func wantsList(r *reader, flag string) bool { return strings.EqualFold(r.String(flag), "list") }

func methodLines() []line {
	var lines []line
	for _, m := range append(regularize.Methods(), regularize.Baselines()...) {
		lines = append(lines, linef(m.Usage(), "%s; %s", m.Summary(), m.Source()))
	}
	return lines
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
