package intmath_test

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/internal/intmath"
)

// Twice (2^64-1)² is 2^129 - 2^66 + 2.
func ExampleWide() {
	hi, lo := bits.Mul64(1<<64-1, 1<<64-1)
	sum := intmath.Wide{}.Plus(hi, lo).Plus(hi, lo)
	fmt.Printf("%x\n", sum)
	// Output: {1 fffffffffffffffc 2}
}
