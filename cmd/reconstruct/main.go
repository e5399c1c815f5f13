// Command reconstruct turns parallel-beam sinograms into slices. Run reconstruct --help for its flags.
package main

import (
	"os"

	"github.com/plateau-recon/plateau/internal/cli"
)

func main() { os.Exit(cli.Reconstruct.Main()) }
