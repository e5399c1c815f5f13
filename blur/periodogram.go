package blur

import (
	"math"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/internal/fft"
	"github.com/plateau-recon/plateau/internal/par"
	"github.com/plateau-recon/plateau/internal/whittle"
)

const (
	maxTile  = 256 // the side of the tiles whose power is averaged
	maxTiles = 6   // along each axis, which bounds the time for any image
)

// A periodogram is the power spectrum of an image, scaled so that white noise
// has its variance at every frequency.
//
// A picture is not periodic, and the jump between its opposite edges would bury
// the high frequencies. So its tiles are tapered, and before that flattened by a
// Laplacian, whose gain is divided out again.
type periodogram struct {
	grid
	power []float64 // zero at the lowest frequencies, which are not measured
}

func newPeriodogram(b images.Plane) *periodogram {
	p := &periodogram{grid: newGrid(tileSize(b.Rows), tileSize(b.Cols))}
	tops, lefts := tileStarts(b.Rows, p.rows), tileStarts(b.Cols, p.cols)
	powers := make([][]float64, len(tops)*len(lefts))
	down, across := whittle.Taper(p.rows), whittle.Taper(p.cols)
	par.For(len(powers), func(t int) {
		tile := laplacian(b, tops[t/len(lefts)], lefts[t%len(lefts)], p.rows, p.cols)
		for i, v := range down {
			row := tile.Row(i)
			for j, h := range across {
				row[j] *= v * h
			}
		}
		powers[t] = p.squaredTransform(tile)
	})

	p.power = make([]float64, p.size())
	p.each(func(at int, fy, fx float64) {
		if math.Abs(fy)*float64(p.rows) < 2.5 && fx*float64(p.cols) < 2.5 {
			return
		}
		for _, power := range powers {
			p.power[at] += power[at]
		}
		gain := 4 - 2*math.Cos(2*math.Pi*fy) - 2*math.Cos(2*math.Pi*fx)
		p.power[at] /= gain * gain * float64(len(powers))
	})
	return p
}

// tileSize returns the largest fast size that fits.
func tileSize(n int) int {
	size := min(n, maxTile)
	for size > 16 && fft.NextFast(size) != size {
		size--
	}
	return size
}

// tileStarts spreads tiles evenly along an axis.
func tileStarts(n, size int) []int {
	starts := make([]int, min((n+size-1)/size, maxTiles))
	for i := 1; i < len(starts); i++ {
		starts[i] = i * (n - size) / (len(starts) - 1)
	}
	return starts
}

func laplacian(b images.Plane, top, left, rows, cols int) images.Plane {
	tile := images.NewPlane(rows, cols)
	for i := range rows {
		above, row, below := b.Row(max(top+i-1, 0)), b.Row(top+i), b.Row(min(top+i+1, b.Rows-1))
		for t := range cols {
			j := left + t
			tile.Data[i*cols+t] = (row[j] - above[j]) + (row[j] - below[j]) +
				(row[j] - row[max(j-1, 0)]) + (row[j] - row[min(j+1, b.Cols-1)])
		}
	}
	return tile
}

// fit returns the most likely scene and noise behind the periodogram, given the
// blur.
func (p *periodogram) fit(psf PSF) whittle.Model {
	gain := p.squaredTransform(p.wrap(psf))
	var bins whittle.Binner
	p.each(func(at int, fy, fx float64) {
		if p.power[at] > 0 {
			bins.Add(math.Sqrt(fy*fy+fx*fx), gain[at], p.power[at])
		}
	})
	return whittle.Fit(bins.Bins(), 0)
}
