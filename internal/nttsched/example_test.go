package nttsched_test

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/purego"
)

func ExampleJob_Run() {
	// 9 has order 8 modulo 17, and the spectrum of x is its powers, bit-reversed.
	t, a := nttsched.New(vector.New[uint32](purego.Set(), 17), 9, 4), make([]uint32, 8)
	job := nttsched.Job[uint32]{Tree: t, Size: 8, Bottom: nttsched.ForwardLanes}
	job.Down[0], job.Inputs[0].Terms = a, []uint32{0, 1}
	job.Run(1)
	fmt.Println(a)
	// Output: [1 16 13 4 9 8 15 2]
}
