// Package markdown prints the tables of the benchmarks, ready for the docs.
package markdown

import (
	"fmt"
	"strings"
)

// Heading starts a table.
func Heading(columns ...string) {
	fmt.Println()
	Row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

// Row prints one row.
func Row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
