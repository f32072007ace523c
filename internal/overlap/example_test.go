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
