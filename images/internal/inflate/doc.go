// Package inflate lets a parser read a compressed stream by offset, in the
// memory of one decompressor.
package inflate
