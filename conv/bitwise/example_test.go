package bitwise_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/bitwise"
)

func ExampleXor() {
	fmt.Println(bitwise.Xor(nil, []uint32{1, 2, 3, 4}, []uint32{5, 6, 7, 8}, 998244353))
	// Output: [70 68 62 60] <nil>
}

// The ways to colour a path of three vertices with two colours: split its
// vertices into two sets without an edge.
func ExampleSubset() {
	independent := []uint32{0b000: 1, 0b001: 1, 0b010: 1, 0b100: 1, 0b101: 1, 0b111: 0}
	colourings, err := bitwise.Subset(nil, independent, independent, 998244353)
	fmt.Println(colourings[0b111], err)
	// Output: 2 <nil>
}

func ExampleSubsetZeta() {
	fmt.Println(bitwise.SubsetZeta(nil, []uint64{1, 10, 100, 1000}, 1<<63))
	// Output: [1 11 101 1111] <nil>
}
