package pass_test

import (
	"fmt"

	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/gen/simd"
)

func ExampleMergedLevels() {
	fmt.Println(pass.MergedLevels(simd.Shape{Registers: 16}, 30), pass.MergedLevels(simd.Shape{Registers: 32}, 30))
	// Output: 2 3
}
