package multiplicative_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/multiplicative"
)

// The convolution of 1 with itself counts divisors.
func ExampleDirichlet() {
	one := []uint32{0, 1, 1, 1, 1, 1, 1, 1, 1}
	fmt.Println(multiplicative.Dirichlet(nil, one, one, 998244353))
	// Output: [0 1 2 2 3 2 4 2 4] <nil>
}

// The inverse of 1 is the Möbius function, here with 99 for -1.
func ExampleDirichletInverse() {
	fmt.Println(multiplicative.DirichletInverse(nil, []uint32{0, 1, 1, 1, 1, 1, 1}, 100))
	// Output: [0 1 99 99 0 99 1] <nil>
}

// Of the 36 throws of two dice, 23 are coprime.
func ExampleGCD() {
	die := []uint32{0, 1, 1, 1, 1, 1, 1}
	fmt.Println(multiplicative.GCD(nil, die, die, 998244353))
	// Output: [0 23 7 3 1 1 1] <nil>
}

// How often each residue stands in the multiplication table modulo 8.
func ExampleModN() {
	one := []uint32{1, 1, 1, 1, 1, 1, 1, 1}
	fmt.Println(multiplicative.ModN(nil, one, one, 998244353))
	// Output: [20 4 8 4 12 4 8 4] <nil>
}
