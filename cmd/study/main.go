// Command study compares methods on problems whose answer is known. Run
// study --help for its commands.
package main

import (
	"os"

	"github.com/plateau-recon/plateau/internal/cli"
)

func main() { os.Exit(cli.Study.Main()) }
