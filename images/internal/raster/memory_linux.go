package raster

import (
	"math"

	"golang.org/x/sys/unix"
)

// totalMemory returns the bytes of memory and swap. Linux refuses a larger
// allocation, and Go cannot recover from that.
func totalMemory() float64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return math.Inf(1)
	}
	return (float64(info.Totalram) + float64(info.Totalswap)) * float64(info.Unit)
}
