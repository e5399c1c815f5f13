// Package fits reads and writes the images of FITS files, as version 4.0 of the
// standard defines them. Rows stay in stored order, so the first is the one
// that a viewer shows at the bottom.
package fits
