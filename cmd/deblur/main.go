// Command deblur sharpens blurred images. Run deblur --help for its flags.
package main

import (
	"os"

	"github.com/plateau-recon/plateau/internal/cli"
)

func main() { os.Exit(cli.Deblur.Main()) }
