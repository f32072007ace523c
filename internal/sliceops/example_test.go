package sliceops_test

import (
	"fmt"

	"github.com/butterfly/butterfly/asm"
	"github.com/butterfly/butterfly/internal/sliceops"
	"github.com/butterfly/butterfly/purego"
)

var classes = sliceops.Load(asm.Modular32, asm.Modular64)

func ExampleOps_NarrowWords() {
	dst := make([]uint32, 2)
	sliceops.New[uint32](classes, purego.Set(), 1000).NarrowWords(dst, []uint64{1 << 40, 1<<64 - 1})
	fmt.Println(dst)
	// Output: [776 615]
}
