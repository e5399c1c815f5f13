// Package quality makes the cases on which Plateau's estimates are judged.
//
// No case is made by the operator that inverts it. A scene is blurred or
// projected on a grid twice as fine, and then binned into pixels. Blurred
// scenes are also cropped, so that light comes in from outside the picture.
package quality
