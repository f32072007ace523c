package bigmul_test

import (
	"fmt"
	"math/big"

	"github.com/butterfly/butterfly/bigmul"
	"github.com/butterfly/butterfly/conv"
)

// Halving the range keeps the operands of each product about equally long.
func ExampleMul() {
	var product func(from, to int64) *big.Int
	product = func(from, to int64) *big.Int {
		if from == to {
			return big.NewInt(from)
		}
		middle := (from + to) / 2
		return bigmul.Mul(new(big.Int), product(from, middle), product(middle+1, to))
	}
	digits := product(1, 10_000).String()
	fmt.Printf("10000! = %s... (%d digits)\n", digits[:10], len(digits))
	// Output: 10000! = 2846259680... (35660 digits)
}

func ExampleSqr() {
	x := big.NewInt(3)
	for range 16 {
		bigmul.Sqr(x, x)
	}
	fmt.Println(x.Cmp(new(big.Int).Exp(big.NewInt(3), big.NewInt(1<<16), nil)) == 0)
	// Output: true
}

func ExampleMulWith() {
	x := new(big.Int).Lsh(big.NewInt(-3), 1_000_000)
	y := new(big.Int).Lsh(big.NewInt(5), 2_000_000)
	z := bigmul.MulWith(new(big.Int), x, y, conv.WithWorkers(1))
	fmt.Println(z.Rsh(z, 3_000_000))
	// Output: -15
}
