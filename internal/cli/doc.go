// Package cli is the three programs: their flags, messages and exit statuses.
//
// Summaries go to standard output, and progress, warnings and errors to standard
// error. An error is one line that names the file or flag, what was found, and
// what to do.
package cli
