package fits

import (
	"math"
	"sync"
)

const (
	ditherPeriod = 10000
	// exactZero stands for 0 under SUBTRACTIVE_DITHER_2.
	exactZero = -2147483646
)

// dithers are the random numbers of the standard's Appendix I.
var dithers = sync.OnceValue(func() []float32 {
	const multiplier, modulus = 16807, 1<<31 - 1
	values, seed := make([]float32, ditherPeriod), int64(1)
	for i := range values {
		seed = seed * multiplier % modulus
		values[i] = float32(float64(seed) / modulus)
	}
	return values
})

// A quantization is how the floats of one tile were turned into integers.
type quantization struct {
	method             string // ZQUANTIZ
	seed               int
	scale, zero, blank float64
}

// restore calls set with each level's value: (level - dither + 1/2) * scale + zero.
func (q quantization) restore(levels []int32, set func(i int, v float64)) {
	keepsZero := q.method == "SUBTRACTIVE_DITHER_2"
	dithered := keepsZero || q.method == "SUBTRACTIVE_DITHER_1"
	random, seed, next := dithers(), q.seed, ditherPeriod
	for i, level := range levels {
		if next == ditherPeriod {
			next = int(random[seed%ditherPeriod] * 500)
			seed++
		}
		switch v := float64(level); {
		case v == q.blank:
			set(i, math.NaN())
		case keepsZero && level == exactZero:
			set(i, 0)
		case dithered:
			set(i, (v-float64(random[next])+0.5)*q.scale+q.zero)
		default:
			set(i, v*q.scale+q.zero)
		}
		next++
	}
}
