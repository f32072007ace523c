package floats_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/purego"
)

func Example() {
	numbers := []complex128{1 - 2i, 3i}
	fmt.Println(floats.View[float64](numbers), floats.Norm(widest.Kernels[complex128](purego.Set()), numbers, 1))
	// Output: [1 -2 0 3] 6
}
