// Package images holds pictures, sinograms and stacks of them in memory, and
// measures how close one is to another.
//
// Samples are float64 in row-major order, with row 0 at the top. They keep the
// units of the file that they came from: a 16-bit picture runs from 0 to 65535.
// A [Plane] is one grey picture, and an [Array] is all that a file holds.
// Package [github.com/plateau-recon/plateau/images/imageio] reads and writes
// the files.
package images
