package testkit_test

import (
	"fmt"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/vector"
)

func ExampleCounting() {
	meter := testkit.Counting(dispatch.Default())
	ops, a := vector.New[uint32](options.SetOf(meter.Backend), 17), make([]uint32, 1025)
	fmt.Println(meter.Work(func() { ops.Add(a, a, a) }), meter.Calls(func() { ops.Add(a, a, a) }))
	// Output: 1025 2
}
