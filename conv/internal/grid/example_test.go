package grid_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/grid"
)

// Rows of 2 and 3 terms give 4, so the rows of the inputs start 4 apart.
func ExampleSpread() {
	var l grid.Layout
	l.Add(2, 3, 0, 4)
	l.Add(3, 1, 0, 3)
	flat := grid.Spread([]int{1, 2, 3, 4, 5, 6}, &l.A, 1)
	defer flat.Release()
	fmt.Println(flat.Data)
	// Output: [1 2 0 0 3 4 0 0 5 6]
}
