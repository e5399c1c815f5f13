// Package plots draws a comparison of filter factors. It stands apart so that
// programs that only compute the factors need no fonts or graphics.
package plots
