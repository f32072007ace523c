package dft_test

import (
	"fmt"

	"github.com/butterfly/butterfly/fft/internal/dft"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/purego"
)

func ExampleNewComplex() {
	plan := dft.NewComplex[float32](dft.Spec{Backend: purego.Set(), Shape: []int{2, 2}, Axes: []int{1}})
	a := []complex64{1, 2, 5, 3}
	plan.Transform(floats.Numbers[float32](a), floats.Numbers[float32](a), 1, backend.Forward, 1)
	fmt.Println(a)
	// Output: [(3+0i) (-1+0i) (8+0i) (2+0i)]
}
