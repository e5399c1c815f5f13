package plots_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/plateau-recon/plateau/filters"
	"github.com/plateau-recon/plateau/filters/plots"
	"github.com/plateau-recon/plateau/problems"
	"github.com/plateau-recon/plateau/regularize"
)

func ExampleSave() {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	heat, err := problems.Parse("heat")
	check(err)
	spectrum, err := filters.NewSpectrum(heat.Operator, filters.Options{})
	check(err)
	c, err := filters.Compare(context.Background(), heat.Operator, heat.Exact.Data, spectrum, regularize.Methods(), []int{10})
	check(err)

	dir, err := os.MkdirTemp("", "plots")
	check(err)
	check(plots.Save(dir, c, 0))
	files, err := os.ReadDir(dir)
	check(err)
	fmt.Println(len(files), "files, such as", files[0].Name())
	check(os.RemoveAll(dir))
	// Output: 12 files, such as filters-10-index.pdf
}
