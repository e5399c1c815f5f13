// Package problems holds test problems and pictures, and adds noise to data.
//
// A noise level is |noise| / |exact data|, in the Euclidean norm.
package problems
