package raster

import (
	"math"
	"strings"
	"testing"
)

func TestShapeLimits(t *testing.T) {
	for cause, s := range map[string]Shape{
		"no pixels": {Pages: 1, Channels: 1, Cols: 5},
		"limit":     {Pages: math.MaxInt, Channels: 3, Rows: math.MaxInt, Cols: math.MaxInt},
	} {
		if _, err := s.New(); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%+v: error %v, want %q", s, err, cause)
		}
	}
}
