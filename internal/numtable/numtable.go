// Package numtable reads a table of numbers as people and spreadsheets save it.
//
// Fields are separated by tabs, semicolons, commas or spaces. A comma that does
// not separate fields is a decimal mark. Titles and headers before the first
// number, blank lines, and comments from # or % on are skipped.
package numtable

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Table holds numbers row after row.
type Table struct {
	Rows, Cols int
	Values     []float64
}

// Parse reads a table from the content of a text file.
func Parse(content []byte) (Table, error) {
	text, err := decode(content)
	if err != nil {
		return Table{}, err
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if comment := strings.IndexAny(line, "#%"); comment >= 0 && !isSpreadsheetMark(line, comment) {
			lines[i] = line[:comment]
		}
	}
	separator := findSeparator(lines)

	var t Table
	for i, line := range lines {
		fields := split(line, separator)
		if len(fields) == 0 || t.Rows == 0 && isHeading(fields) {
			continue
		}
		if err := t.addRow(fields); err != nil {
			return Table{}, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if t.Rows == 0 {
		return Table{}, errors.New("it holds no numbers")
	}
	return t, nil
}

// isSpreadsheetMark tells a cell such as #N/A or 5% from the start of a comment.
func isSpreadsheetMark(line string, at int) bool {
	if line[at] == '%' {
		return at > 0 && line[at-1] >= '0' && line[at-1] <= '9'
	}
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"},
		func(mark string) bool { return strings.HasPrefix(line[at:], mark) })
}

// findSeparator looks at the last line with a digit, which is not a heading.
func findSeparator(lines []string) rune {
	for _, line := range slices.Backward(lines) {
		if !strings.ContainsAny(line, "0123456789") {
			continue
		}
		line = strings.Trim(line, " \t")
		for _, separator := range ";\t|" {
			if strings.ContainsRune(line, separator) {
				return separator
			}
		}
		if strings.Contains(line, ",") && !spacedDecimalCommas(line) {
			return ','
		}
		break
	}
	return ' '
}

// spacedDecimalCommas recognises a line such as "1,5 2,25".
func spacedDecimalCommas(line string) bool {
	words := strings.Fields(line)
	return len(words) > 1 && !slices.ContainsFunc(words, func(w string) bool {
		_, err := number(w)
		return err != nil || strings.HasPrefix(w, ",") || strings.HasSuffix(w, ",")
	})
}

// split returns the fields of a line, without the empty ones at its end.
func split(line string, separator rune) []string {
	var fields []string
	switch {
	case separator == ' ':
		fields = strings.Fields(line)
	case strings.Contains(line, `"`):
		r := csv.NewReader(strings.NewReader(line))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, separator != '\t'
		fields, _ = r.Read() // lazy quotes accept any line
	default:
		fields = strings.Split(line, string(separator))
	}
	for i, f := range fields {
		fields[i] = strings.Trim(f, " \t\"'")
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// isHeading says whether a line starts with a word, and not with a number or a
// mistyped one.
func isHeading(fields []string) bool {
	first := fields[slices.IndexFunc(fields, func(f string) bool { return f != "" })]
	_, err := number(first)
	return err != nil && !strings.ContainsAny(first[:1], "0123456789+-.")
}

func (t *Table) addRow(fields []string) error {
	if t.Rows > 0 && len(fields) != t.Cols {
		return fmt.Errorf("%d values, where the lines above have %d; if a comma is a decimal mark, write a point", len(fields), t.Cols)
	}
	for i, field := range fields {
		x, err := number(field)
		if err != nil {
			return fmt.Errorf("value %d is %.40q, which is not a number", i+1, field)
		}
		t.Values = append(t.Values, x)
	}
	t.Rows, t.Cols = t.Rows+1, len(fields)
	return nil
}

func number(field string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(strings.TrimSuffix(field, "°"), ",", ".", 1), 64)
}
