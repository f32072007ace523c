package fft_test

import (
	"fmt"
	"testing"

	"github.com/butterfly/butterfly/fft"
)

func BenchmarkForward(b *testing.B) {
	for _, shape := range [][]int{
		{8}, {16}, {64}, {100}, {256}, {1000}, {1021}, {1 << 10}, {1 << 12}, {1 << 14}, {44100}, {1 << 16}, {1 << 18}, {1 << 20},
		{16, 16, 16}, {512, 512},
	} {
		b.Run(fmt.Sprint(shape), func(b *testing.B) {
			plan := must(fft.NewND(shape))
			a := make([]complex128, plan.Len()) // anything else would grow to infinity
			for b.Loop() {
				plan.Forward(a)
			}
		})
	}
}
