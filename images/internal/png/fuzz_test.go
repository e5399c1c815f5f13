package png

import (
	"bytes"
	"testing"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/internal/raster"
	"github.com/plateau-recon/plateau/images/internal/rastertest"
)

func FuzzDecode(f *testing.F) {
	a := rastertest.Row(images.Uint8, 1, []float64{1, 2}, []float64{0, 1})
	a.PixelSize.X = 1e-6
	var b bytes.Buffer
	if _, _, err := Encode(&b, raster.BandsOf(a)); err != nil {
		f.Fatal(err)
	}
	f.Add(b.Bytes())
	rastertest.Whole(Open).Fuzz(f)
}
