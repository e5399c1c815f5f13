// Package pnm reads Netpbm's PGM and PPM files, both raw and plain.
package pnm
