// Package mrc reads and writes the MRC files of electron microscopy, as MRC2014
// defines them (Cheng et al., J. Struct. Biol. 192, 2015), and reads the older
// ones that lack its "MAP " mark. Rows stay in stored order.
package mrc
