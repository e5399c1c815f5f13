package main

import (
	"os"
	"syscall"
)

func peakMemory(p *os.ProcessState) float64 {
	return 1024 * float64(p.SysUsage().(*syscall.Rusage).Maxrss)
}

// resetPeakMemory lowers this process's own peak to what it holds now.
func resetPeakMemory() { check(os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)) }
