package images_test

import (
	"fmt"

	"github.com/plateau-recon/plateau/images"
)

func Example() {
	photo := images.NewArray(1, 3, 2, 3)
	green := photo.Plane(0, 1)
	copy(green.Row(1), []float64{10, 20, 30})

	fmt.Println(photo.Data[6:12])
	fmt.Println(green.Transpose().Row(2))
	// Output:
	// [0 0 0 10 20 30]
	// [0 30]
}

func ExampleSampleType_Range() {
	lo, hi := images.Int16.Range()
	fmt.Println(images.Int16, lo, hi, images.Int16.Integer())
	// Output: int16 -32768 32767 true
}
