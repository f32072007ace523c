package nat_test

import (
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/options"
)

func ExampleMultiplier_Multiply() {
	product := make([]big.Word, 4)
	nat.New(options.Resolve(nil).Backend, 1).Multiply(product, []big.Word{1, 2}, []big.Word{3, 4})
	fmt.Println(product)
	// Output: [3 10 8 0]
}
