// Package problems holds test problems and pictures, and adds noise to data.
//
// Parse builds a Problem from its name. Blurred and Scanned make one of any
// picture. A noise level is |noise| / |exact data|, in the Euclidean norm.
package problems
