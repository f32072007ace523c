package bigmul_test

import (
	"fmt"
	"math/big"
	"strings"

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

func ExampleQuoRem() {
	x := bigmul.MulRange(new(big.Int), 1, 20_000)
	y := bigmul.MulRange(new(big.Int), 1, 19_998)
	fmt.Println(bigmul.QuoRem(new(big.Int), x.Add(x, big.NewInt(7)), y, new(big.Int)))
	// Output: 399980000 7
}

// The square root of 2, to 100000 decimals.
func ExampleSqrt() {
	x := bigmul.Exp(new(big.Int), big.NewInt(10), big.NewInt(200_000), nil)
	digits := bigmul.Text(bigmul.Sqrt(x, x.Lsh(x, 1)), 10)
	fmt.Println(digits[:12], len(digits))
	// Output: 141421356237 100001
}

func ExampleSetString() {
	x, ok := bigmul.SetString(new(big.Int), strings.Repeat("9", 100_000), 10)
	fmt.Println(x.BitLen(), ok)
	// Output: 332193 true
}

func ExampleProduct() {
	fmt.Println(bigmul.Product(new(big.Int), []*big.Int{big.NewInt(2), big.NewInt(-3), big.NewInt(5)}))
	// Output: -30
}
