package imageio

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// wantError fails unless err is one line that gives the cause and the path once.
func wantError(t *testing.T, err error, path, cause string) {
	t.Helper()
	if err == nil {
		t.Fatalf("%s: no error, want %q", path, cause)
	}
	if s := err.Error(); strings.Count(s, path) != 1 || !strings.Contains(s, cause) || strings.Contains(s, "\n") {
		t.Errorf("error %q, want one line with the path and %q", s, cause)
	}
}

func TestReadErrors(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.png")
	if _, err := Read(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("missing file: %v", err)
	} else {
		wantError(t, err, path, "cannot read")
	}
	_, err := Read(dir)
	wantError(t, err, dir, "folder")
	for content, cause := range map[string]string{
		"":                        "empty",
		hdf5Magic:                 "h5py",
		"MATLAB 7.3 MAT-file":     "-v7",
		"\x01\x02\x03":            "supported format",
		"<html>404</html>":        "not an image",
		"\x89PNG\r\n\x1a\n\x00":   "truncated",
		"II*\x00\x00\x00\x00\x00": "no full-size image",
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		_, err := Read(path)
		wantError(t, err, path, cause)
	}
}

func FuzzDecode(f *testing.F) {
	for _, path := range referenceFiles(f) {
		file, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := decodeBytes(file)
		if err != nil {
			if strings.Contains(err.Error(), "\n") {
				t.Errorf("error of several lines: %q", err)
			}
		} else if err := validate(a); err != nil {
			t.Error(err)
		}
	})
}
