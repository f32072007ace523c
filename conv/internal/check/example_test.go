package check_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/check"
)

func ExampleInputs() {
	a := []uint32{1, 2, 3}
	fmt.Println(check.Inputs(a, a, 7, 3))
	fmt.Println(check.Inputs(a, a, 0, 3))
	fmt.Println(check.Inputs(a, a[:2], 7, 3))
	fmt.Println(check.Inputs(a, a, 7, 2))
	// Output:
	// <nil>
	// bad modulus: 0; use a modulus from 1
	// bad length: inputs of 3 and 2 terms; pad the shorter with zeros
	// too many terms: 3; use at most 2
}
