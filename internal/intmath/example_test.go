package intmath_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/intmath"
)

func Example() {
	for _, n := range []int{1, 16, 17} {
		fmt.Println(intmath.Log2(n), intmath.CeilPow2(n), intmath.CeilDiv(n, 3), intmath.RoundUp(n, 8))
	}
	// Output:
	// 0 1 1 8
	// 4 16 6 16
	// 4 32 6 24
}
