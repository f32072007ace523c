package numprint_test

import (
	"log"
	"os"

	"github.com/butterfly/butterfly/cmd/butterfly/internal/numprint"
)

func ExampleFloats() {
	if err := numprint.Floats(os.Stdout, []float64{12, 0.1, 1234567.5, 1e21, -1e-7}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 12
	// 0.1
	// 1234567.5
	// 1e+21
	// -1e-07
}
