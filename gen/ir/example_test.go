package ir_test

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/ir"
)

func ExampleSignature_Slot() {
	s := ir.Signature{Params: []string{"a", "k", "n"}, Type: reflect.TypeFor[func([]uint32, uint32, int)]()}
	fmt.Println(s.Slot("a_len"), s.Slot("k"), s.Slot("n"), s.FrameBytes())
	// Output: {a_len 8 8} {k 24 4} {n 32 8} 40
}
