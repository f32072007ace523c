package testkit_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/testkit"
)

func ExampleConvolve() {
	fmt.Println(testkit.Convolve([]uint32{1, 2, 3}, []uint32{4, 5}, 10))
	// Output: [4 3 2 5]
}
