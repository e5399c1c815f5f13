//go:build !linux

package raster

import "math"

// totalMemory sets no bound where swap space grows on demand.
func totalMemory() float64 { return math.Inf(1) }
