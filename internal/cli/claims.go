package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plateau-recon/plateau/images/imageio"
)

// claims keeps track of the files of a run, so that none is written over another.
type claims struct {
	inputs  map[int64][]os.FileInfo // by size, to compare with few
	outputs map[string]string       // what each canonical path will hold
}

func newClaims(inputs []string) *claims {
	c := &claims{map[int64][]os.FileInfo{}, map[string]string{}}
	for _, name := range inputs {
		for _, path := range imageio.Files(name) {
			if info, err := os.Stat(path); err == nil {
				c.inputs[info.Size()] = append(c.inputs[info.Size()], info)
			}
		}
	}
	return c
}

func (c *claims) isInput(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(c.inputs[info.Size()], func(input os.FileInfo) bool { return os.SameFile(info, input) })
}

// add claims a path for the thing described.
func (c *claims) add(path, what string) error {
	if c.isInput(path) {
		return usagef("%s would overwrite the input %s: choose another name", what, path)
	}
	key := canonical(path)
	if other, taken := c.outputs[key]; taken {
		return usagef("%s and %s would both be written to %s: rename one, or run them apart", other, what, path)
	}
	c.outputs[key] = what
	return nil
}

// addFile claims the file of a flag, if it is given, and checks that it has a
// folder to go to.
func (c *claims) addFile(flag, path string) error {
	switch {
	case path == "":
		return nil
	case isFolder(path):
		return usagef("%s: %s is a folder: name a file", flag, path)
	case !isFolder(filepath.Dir(path)):
		return fmt.Errorf("%s: the folder %s does not exist: create it first", flag, filepath.Dir(path))
	}
	return c.add(path, flag)
}

// canonical resolves links to the folder, and ignores letter case as macOS and
// Windows do.
func canonical(path string) string {
	folder, name := filepath.Split(path)
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		folder = resolved
	}
	return strings.ToLower(filepath.Join(folder, name))
}
