package text

import (
	"bytes"
	"errors"
)

var errOctave = errors.New(`it is Octave's text of more than one plain matrix: save it again with save("-v7", "FILE")`)

// checkOctave refuses what Octave's save writes by default, unless it is a
// table. As one, several variables would run together, and the lengths of an
// array's axes would be taken for samples.
func checkOctave(content []byte) error {
	if !bytes.HasPrefix(content, []byte("# Created by Octave")) {
		return nil
	}
	count := func(line string) int { return bytes.Count(content, []byte("\n# "+line)) }
	if count("name: ") != 1 || count("rows: ") != 1 || count("type: matrix")+count("type: float matrix") != 1 {
		return errOctave
	}
	return nil
}
