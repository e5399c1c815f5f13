package numtable

import (
	"slices"
	"strings"
	"testing"
)

func TestWaysToSaveOneTable(t *testing.T) {
	for _, text := range []string{
		"1.5,-2\n3,40\n",
		"1.5, -2,\r\n\r\n3, 40,\r\n,,\r\n",
		"\ufeffMy table\nx;y\n1,5;-2\n3;4e1",
		"# comment\n 1.5  \u22122 % more\r3 +40\r",
		"1,5 -2\n3,0 40,0",
		"a\tb\n1,5\t-2\n3\t40\n",
		"\"1,5\",\"-2\"\n\"3\",\"40\"\n",
		"angle (\xb0)\n1.5\xb0 -2\n3 40",
		"\xff\xfe1\x00.\x005\x00 \x00-\x002\x00\n\x003\x00 \x004\x000\x00",
		"\x001\x00.\x005\x00 \x00-\x002\x00\n\x003\x00 \x004\x000",
	} {
		got, err := Parse([]byte(text))
		if err != nil || got.Rows != 2 || !slices.Equal(got.Values, []float64{1.5, -2, 3, 40}) {
			t.Errorf("%q gives %v, error %v", text, got, err)
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                "no numbers",
		"just words":      "no numbers",
		"1 2\n3":          "line 2: 1 values",
		"0\n0,5\n1,5":     "decimal mark",
		"1O 2\n3 4":       `line 1: value 1 is "1O"`,
		"1,2\n#N/A,4":     `line 2: value 1 is "#N/A"`,
		"1,,2\n3,4,5":     `line 1: value 2 is ""`,
		"5%\n6%":          `"5%"`,
		"1.234,5;2\n3;4":  `"1.234,5"`,
		"\x89PNG\x00\x00": "not a text file",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives error %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("x;y\n1,5;\"2\"\n"))
	f.Fuzz(func(t *testing.T, content []byte) {
		if got, err := Parse(content); err == nil && len(got.Values) != got.Rows*got.Cols {
			t.Errorf("%d values in a table of %d x %d", len(got.Values), got.Rows, got.Cols)
		}
	})
}
