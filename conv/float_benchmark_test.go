package conv_test

import (
	"fmt"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

func benchmarkFloats[E testkit.Float](b *testing.B, convolve floatFunc[E], lenA, lenB int) {
	b.Run(fmt.Sprintf("%dx%d", lenA, lenB), func(b *testing.B) {
		r, serial := testkit.Rand(1), []conv.Option{conv.WithWorkers(1)}
		x, y := testkit.Floats[E](r, lenA), testkit.Floats[E](r, lenB)
		dst := succeed(convolve(nil, x, y, serial...))
		for b.Loop() {
			succeed(convolve(dst, x, y, serial...))
		}
	})
}

func BenchmarkFloat64(b *testing.B) {
	for _, n := range []int{4, 8, 12, 16, 32, 64, 1 << 10, 1 << 15, 1 << 19} {
		benchmarkFloats(b, conv.Float64, n, n)
	}
	for _, taps := range []int{3, 16, 1000} {
		benchmarkFloats(b, conv.Float64, 1<<17, taps)
	}
}

func BenchmarkFloat32(b *testing.B) {
	for _, n := range []int{64, 1 << 10, 1 << 15, 1 << 19} {
		benchmarkFloats(b, conv.Float32, n, n)
	}
}

func BenchmarkCyclicFloat64(b *testing.B) {
	for _, n := range []int{1 << 10, 1 << 16} {
		benchmarkFloats(b, conv.CyclicFloat64, n, n)
	}
}

func BenchmarkFloat64ND(b *testing.B) {
	kind, opts := floatKind(conv.Float64ND, conv.CyclicFloat64ND, 0), []conv.Option{conv.WithWorkers(1), conv.WithMode(conv.Same)}
	image := kind.array([]int{512, 512})
	run := func(name string, convolve arrayFunc[float64], side int) {
		b.Run(fmt.Sprint(name, side), func(b *testing.B) {
			kernel := kind.array([]int{side, side})
			dst := succeed(convolve(conv.Array[float64]{}, image, kernel, opts...))
			for b.Loop() {
				succeed(convolve(dst, image, kernel, opts...))
			}
		})
	}
	for _, side := range []int{3, 5, 7, 9, 31, 512} {
		run("same", kind.linear, side)
	}
	run("cyclic", kind.cyclic, 512)
}

func BenchmarkStream(b *testing.B) {
	for _, taps := range []int{32, 250, 1000, 1 << 16} {
		for _, n := range []int{1, 64, 1024, 1 << 17} {
			b.Run(fmt.Sprintf("%d taps/blocks of %d", taps, n), func(b *testing.B) {
				stream := succeed(conv.NewStream(testkit.Floats[float64](testkit.Rand(1), taps), conv.WithWorkers(1)))
				block, dst := testkit.Floats[float64](testkit.Rand(2), n), make([]float64, n)
				for b.Loop() {
					stream.Process(dst, block)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(n), "ns/sample")
			})
		}
	}
}
