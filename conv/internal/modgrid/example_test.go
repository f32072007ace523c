package modgrid_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/conv/internal/modgrid"
	"github.com/butterfly/butterfly/internal/options"
)

// Multiplying by x turns each row by one place.
func ExampleCyclic() {
	var shape grid.Shape
	shape.Add(3)
	shape.Add(2)
	plan, dst := modgrid.NewCyclic[uint32](options.Resolve(nil), 7, &shape), make([]uint32, 6)
	plan.Run(dst, []uint32{1, 2, 3, 4, 5, 6}, []uint32{0, 1, 0, 0, 0, 0})
	fmt.Println(dst)
	// Output: [3 1 2 6 4 5]
}
