package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/plateau-recon/plateau/images"
)

func TestPagesFillTheGridRowByRow(t *testing.T) {
	file := images.NewArray(6, 1, 1, 2)
	file.Data = []float64{8, 0, 7, 1, 6, 2, 4, 4, 2, 6, 0, 8}
	p := psfChoice{path: "six.tif"}
	if err := p.loadGrid(file); err == nil || !strings.Contains(err.Error(), "--psf-grid") {
		t.Errorf("six pages without a layout: %v", err)
	}
	p.layout = gridLayout{2, 3}
	if err := p.loadGrid(file); err != nil {
		t.Fatal(err)
	}
	got := p.grid.mosaic()
	if want := []float64{0.5, 0.5, 0.25, 0.75, 0, 1}; got.Rows != 2 || !slices.Equal(got.Row(1), want) {
		t.Errorf("the mosaic is %v, want a second row of %v", got, want)
	}
	clear(file.Plane(4, 0).Data)
	if err := p.loadGrid(file); err == nil || !strings.Contains(err.Error(), "page 4 of six.tif") {
		t.Errorf("an empty page: %v", err)
	}
}
