// Package bmp reads Windows bitmaps with x/image/bmp, after checking what their
// headers claim.
package bmp
