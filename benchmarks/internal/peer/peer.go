// Package peer runs the Python side of a benchmark.
package peer

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// Run runs a script, given as its source, in a folder. It returns the numbers that
// the script prints. The interpreter is $PYTHON, or the system's.
func Run(script, folder string, args ...string) ([]float64, error) {
	command := exec.Command(cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"), append([]string{"-c", script}, args...)...)
	command.Dir, command.Stderr = folder, os.Stderr
	for _, variable := range os.Environ() {
		// These would hold NumPy to an older processor's kernels.
		if !strings.HasPrefix(variable, "OPENBLAS_") {
			command.Env = append(command.Env, variable)
		}
	}
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("peer %s: %w; it needs python3-scipy, python3-pyfftw and python3-skimage", args[0], err)
	}
	var numbers []float64
	for field := range strings.FieldsSeq(string(out)) {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return nil, fmt.Errorf("peer %s: %w", args[0], err)
		}
		numbers = append(numbers, x)
	}
	return numbers, nil
}
