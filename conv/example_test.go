package conv_test

import (
	"errors"
	"fmt"

	"github.com/butterfly/butterfly/conv"
)

func ExampleMod() {
	// (1 + 2x + 3x²)(4 + 5x)
	c, err := conv.Mod(nil, []uint32{1, 2, 3}, []uint32{4, 5}, 998244353)
	fmt.Println(c, err)
	// Output: [4 13 22 15] <nil>
}

func ExampleNegacyclic() {
	// With two terms, x is the imaginary unit: (1 + 2i)(3 + 4i) = -5 + 10i.
	c, _ := conv.Negacyclic(nil, []uint32{1, 2}, []uint32{3, 4}, 100)
	fmt.Println(c)
	// Output: [95 10]
}

func ExampleInt64() {
	c, _ := conv.Int64(nil, []int64{1, -1}, []int64{1, 1})
	_, err := conv.Int64(nil, []int64{2}, []int64{1 << 62})
	fmt.Println(c, errors.Is(err, conv.ErrOverflow))
	// Output: [1 0 -1] true
}

func ExamplePrepare() {
	movingSum, _ := conv.Prepare([]uint64{1, 1, 1}, 1000, 5, conv.WithMode(conv.Valid))
	var c []uint64
	for _, a := range [][]uint64{{1, 2, 3, 4, 5}, {0, 0, 9, 0, 0}} {
		c, _ = movingSum.Mod(c, a)
		fmt.Println(c)
	}
	// Output:
	// [6 9 12]
	// [9 9 9]
}
