// Package text reads a table of numbers as a grey picture, and writes one.
package text
