// Package raster is what the file formats share: the conversion between stored
// samples and float64, and the checks that stand between a header's claims and
// an allocation.
package raster
