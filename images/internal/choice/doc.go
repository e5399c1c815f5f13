// Package choice picks one of the named arrays in a file.
package choice
