package imageio_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/plateau-recon/plateau/images"
	"github.com/plateau-recon/plateau/images/imageio"
)

func Example() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "row.png")

	row := images.Plane{Rows: 1, Cols: 4, Data: []float64{-3, 0.4, 1000.7, 70000}}
	written, err := imageio.Write(path, row.Array())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(written.Type, "with", written.Clipped, "clipped")

	a, err := imageio.Read(path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Data)
	os.RemoveAll(folder)
	// Output:
	// uint16 with 2 clipped
	// [0 0 1001 65535]
}
