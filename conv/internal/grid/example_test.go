package grid_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/window"
)

// Rows of 2 and 3 terms give 4, so the rows of the inputs start 4 apart.
func ExampleSpread() {
	var l grid.Layout
	l.Add(window.Full(2, 3))
	l.Add(window.Full(3, 1))
	var boxes grid.Boxes
	l.Place(&boxes, l.Rank, 0)
	flat := grid.Spread([]int{1, 2, 3, 4, 5, 6}, &boxes.A, 1)
	defer flat.Release()
	fmt.Println(flat.Data)
	// Output: [1 2 0 0 3 4 0 0 5 6]
}

func ExampleExtend() {
	dst := make([]string, 11)
	for b := grid.Reflect; b <= grid.Periodic; b++ {
		grid.Extend(dst, []string{"a", "b", "c"}, -4, b)
		fmt.Println(dst)
	}
	// Output:
	// [c c b a a b c c b a a]
	// [a b c b a b c b a b c]
	// [a a a a a b c c c c c]
	// [c a b c a b c a b c a]
}
