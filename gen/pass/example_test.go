package pass_test

import (
	"fmt"

	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/gen/simd"
)

func ExampleMergedLevels() {
	fmt.Println(pass.MergedLevels(simd.Shape{Registers: 16}), pass.MergedLevels(simd.Shape{Registers: 32}))
	// Output: 2 3
}
