package main

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A sample holds one figure of many cases.
type sample []float64

func collect[T any](results []T, figure func(T) float64) sample {
	s := make(sample, len(results))
	for i, r := range results {
		s[i] = figure(r)
	}
	return s
}

func (s sample) quantile(p float64) float64 {
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(s)), nil)
}

// spread gives the median, the 95th percentile and the largest.
func (s sample) spread() string {
	return fmt.Sprintf("%.3f / %.3f / %.2f", s.quantile(0.5), s.quantile(0.95), s.quantile(1))
}

// share says how many results meet a condition.
func share[T any](results []T, meets func(T) bool) string {
	n := len(filter(results, meets))
	return fmt.Sprintf("%d of %d", n, len(results))
}

func filter[T any](results []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(results), func(r T) bool { return !keep(r) })
}
