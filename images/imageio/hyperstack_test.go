package imageio

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/plateau-recon/plateau/images"
)

func writeHyperstack(t *testing.T, path string, h images.Hyperstack) {
	t.Helper()
	a := images.NewArray(h.Channels*h.Slices*h.Frames, 1, 2, 2)
	a.Hyperstack, a.PixelSize = h, images.PixelSize{X: 1e-6, Y: 1e-6, Z: 2e-6}
	if _, err := Write(path, a); err != nil {
		t.Fatal(err)
	}
}

func TestHyperstackPassesThroughRows(t *testing.T) {
	dir, h := t.TempDir(), images.Hyperstack{Channels: 2, Slices: 3, Frames: 4, Mode: "color"}
	writeHyperstack(t, filepath.Join(dir, "in.tif"), h)
	f, err := Open(filepath.Join(dir, "in.tif"))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if band, err := f.ReadRows(1, 0, 1); err != nil || band.Hyperstack != (images.Hyperstack{}) {
		t.Errorf("one page: %+v, %v", band, err)
	}
	for name, want := range map[string]images.Hyperstack{"out.tif": h, "out.mrc": {}} {
		if _, err := WriteRows(filepath.Join(dir, name), f.Header(), false, f.ReadRows); err != nil {
			t.Fatal(err)
		}
		// Without the axes, nothing says which pages are a slice apart.
		if a := mustRead(t, filepath.Join(dir, name)); a.Hyperstack != want || (a.PixelSize.Z > 0) != (want == h) {
			t.Errorf("%s: %+v with %+v", name, a.Hyperstack, a.PixelSize)
		}
	}
}

func TestFolderOfHyperstacks(t *testing.T) {
	axes := func(c, z, t int) images.Hyperstack { return images.Hyperstack{Channels: c, Slices: z, Frames: t} }
	for _, c := range [][3]images.Hyperstack{
		{axes(3, 1, 1), axes(3, 1, 1), axes(3, 2, 1)},
		{axes(2, 3, 1), axes(2, 3, 1), axes(2, 3, 2)},
		{axes(2, 3, 1), axes(3, 2, 1), {}},
		{axes(1, 3, 1), axes(1, 3, 1), {}},
	} {
		dir := t.TempDir()
		for i, h := range c[:2] {
			writeHyperstack(t, filepath.Join(dir, fmt.Sprint(i, ".tif")), h)
		}
		if got := mustRead(t, dir).Hyperstack; got != c[2] {
			t.Errorf("%+v give %+v, want %+v", c[:2], got, c[2])
		}
	}
}
