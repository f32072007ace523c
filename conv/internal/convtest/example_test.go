package convtest_test

import (
	"fmt"

	"github.com/butterfly/butterfly/conv/internal/convtest"
)

func ExampleDoubleLoop() {
	fmt.Println(convtest.DoubleLoop([]uint32{1, 2}, []uint32{3, 4}, 100, func(i, j int) int { return i ^ j }))
	// Output: [11 10]
}
