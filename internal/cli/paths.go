package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plateau-recon/plateau/images/imageio"
)

// plan names the output of every input, and refuses a run that would overwrite
// an input or write two things to one file.
func (j *job) plan() ([]*file, error) {
	if len(j.inputs) > 1 && j.output != "" && !isFolder(j.output) && writableFormat(j.output) != nil {
		return nil, usagef("--output %s names one file, but there are %d inputs: give a folder", j.output, len(j.inputs))
	}
	if j.output != "" && !j.toFolder() && writableFormat(j.output) == nil {
		return nil, usagef("--output %s: no format is written as %q: use %s, or end a folder's name with a slash",
			j.output, filepath.Ext(j.output), strings.Join(writableExtensions(), ", "))
	}
	claims := newClaims(slices.Concat(j.inputs, j.subject.sources(), []string{j.truth, j.guess}))
	files := make([]*file, len(j.inputs))
	for i, input := range j.inputs {
		files[i] = &file{input: input, output: j.outputOf(input)}
		if err := claims.add(files[i].output, "the result for "+input); err != nil {
			return nil, err
		}
	}
	return files, claims.addFile("--history", j.history)
}

// toFolder says whether --output names a folder.
func (j *job) toFolder() bool {
	return j.output != "" && (len(j.inputs) > 1 || os.IsPathSeparator(j.output[len(j.output)-1]) || isFolder(j.output))
}

func (j *job) outputOf(input string) string {
	if j.output != "" && !j.toFolder() {
		return j.output
	}
	t, extension := j.subject.traits(), filepath.Ext(input)
	name := strings.TrimSuffix(input, extension) + "." + t.suffix
	switch {
	case t.extension != "":
		extension = t.extension
	case slices.Contains([]string{".jpg", ".jpeg"}, strings.ToLower(extension)):
		extension = ".png"
	case writableFormat(input) == nil:
		extension = ".tif"
	}
	if j.output != "" {
		return filepath.Join(j.output, filepath.Base(name)+extension)
	}
	return name + extension
}

// checkOutput finds out before the work whether its result can be saved.
func (j *job) checkOutput(f *file) error {
	if j.toFolder() {
		if err := os.MkdirAll(j.output, 0o777); err != nil {
			return fmt.Errorf("--output: %w", err)
		}
	}
	return imageio.CheckWritable(f.output, f.data.Pages, f.data.Channels)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// writableFormat returns the format that the extension of path names, or nil.
func writableFormat(path string) *imageio.Format {
	for _, f := range imageio.Formats() {
		if f.Writable && slices.Contains(f.Extensions, strings.ToLower(filepath.Ext(path))) {
			return &f
		}
	}
	return nil
}

func writableExtensions() []string {
	var extensions []string
	for _, f := range imageio.Formats() {
		if f.Writable {
			extensions = append(extensions, f.Extensions[0])
		}
	}
	return extensions
}
