package bitrev_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/bitrev"
)

func ExamplePermute() {
	fmt.Println(bitrev.Permute([]int{0, 1, 2, 3, 4, 5, 6, 7}))
	// Output: [0 4 2 6 1 5 3 7]
}
