package overlap_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/overlap"
)

func Example() {
	a := make([]int, 4)
	fmt.Println(overlap.Any(a[:2], a[2:]), overlap.Any(a[:3], a[2:]), overlap.Any(a[1:1], a))
	fmt.Println(overlap.Shifted(a[:2], a), overlap.Shifted(a[1:], a), overlap.Same(a[:2], a))
	// Output:
	// false true false
	// false true false
}

func ExampleOutput() {
	a := []int{1, 2, 3}
	var out overlap.Output[int]
	reversed := out.Apart(a, a, nil)
	for i, x := range a {
		reversed[len(a)-1-i] = x
	}
	fmt.Println(out.Finish(), a)
	// Output: [3 2 1] [3 2 1]
}
