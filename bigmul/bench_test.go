package bigmul

import (
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/timing"
)

// BenchmarkCrossover reports, for each back end and ratio of lengths, the length
// of the shorter operand from which transforms stay ahead of math/big. A ratio
// of 0 stands for squares.
func BenchmarkCrossover(b *testing.B) {
	for _, backend := range dispatch.Backends() {
		set := options.SetOf(backend)
		for _, ratio := range []int{0, 1, 2, 4, 16, 128} {
			b.Run(fmt.Sprint(backend, "/", ratio), func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(findCrossover(multiplier{set, 1, limitsFor(set)}, ratio)), "words")
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

func findCrossover(m multiplier, ratio int) (words int) {
	const winsInARow = 8
	r := testkit.Rand(1)
	for n, wins := 12, 0; wins < winsInARow; n += 1 + n/16 {
		y := random(r, n)
		x := y
		if ratio > 0 {
			x = random(r, ratio*n)
		}
		z, dst := new(big.Int), make([]big.Word, len(x.Bits())+n)
		times := timing.Alternate(time.Millisecond, func() { m.transform(dst, x.Bits(), y.Bits()) }, func() { z.Mul(x, y) })
		if wins++; times[0].Best() > times[1].Best() {
			wins = 0
		} else if wins == 1 {
			words = n
		}
	}
	return words
}

func BenchmarkMul(b *testing.B) {
	for _, n := range []int{100, 1000, 100_000, 1 << 22} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			r := testkit.Rand(1)
			x, y, z := random(r, n), random(r, n), new(big.Int)
			for b.Loop() {
				MulWith(z, x, y, conv.WithWorkers(1))
			}
		})
	}
}
