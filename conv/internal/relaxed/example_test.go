package relaxed_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/relaxed"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/purego"
)

func Example() {
	p := relaxed.New(product.For[uint32](purego.Set(), 101), 3, 1)
	fmt.Println(p.Push(1, 4), p.Push(2, 5), p.Push(3, 6))
	// Output: 4 13 28
}
