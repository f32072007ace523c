package widest_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/purego"
)

func ExampleKernels() {
	sums := make([]float32, 2)
	widest.Kernels[float32](purego.Set()).Filter(sums, []float32{1, 2, 3}, []float32{1, 1})
	fmt.Println(sums)
	// Output: [3 5]
}
