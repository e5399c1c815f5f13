// Package restore takes one plane of data to one restored plane.
//
// It joins the parts of the library in the way that the programs offer them: it
// finds the noise, sets up the stopping rule, solves, and measures the result.
// An [Instrument] holds what differs between blur and tomography.
package restore
