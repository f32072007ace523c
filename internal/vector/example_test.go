package vector_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/purego"
)

func Example() {
	ops, a := vector.New[uint32](purego.Set(), 10), []uint32{13, 24, 35}
	ops.Reduce(a, a)
	ops.Mul(a, a, a)
	fmt.Println(a)
	// Output: [9 6 5]
}
