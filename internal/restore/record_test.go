package restore

import (
	"math"
	"testing"

	"github.com/plateau-recon/plateau/regularize"
)

func TestBlankTilesHaveNoSayInAMerge(t *testing.T) {
	blank := &Outcome{Reason: noData, History: make(regularize.History, 1)}
	tile := &Outcome{Reason: "flat", Sigma: 2, History: make(regularize.History, 1)}
	for _, tiles := range [][]*Outcome{{tile}, {blank, tile}, {tile, blank, blank, tile}} {
		if o := Merge(tiles, 1); math.Abs(o.Sigma-2) > 1e-12 || o.Reason != "flat" {
			t.Errorf("%d tiles: sigma %g and reason %s, want 2 and flat", len(tiles), o.Sigma, o.Reason)
		}
	}
	if o := Merge([]*Outcome{blank, blank}, 1); o.Sigma != 0 || o.Reason != noData {
		t.Errorf("blank tiles alone: sigma %g and reason %s", o.Sigma, o.Reason)
	}
}
