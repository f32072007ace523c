package nat

import (
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/timing"
)

// BenchmarkCrossover reports, for each back end and ratio of lengths, the length
// of the shorter operand from which each method stays ahead of those before it. A
// ratio of 0 stands for squares.
func BenchmarkCrossover(b *testing.B) {
	for _, backend := range dispatch.Backends() {
		for _, ratio := range []int{0, 1, 2, 4, 16, 128} {
			b.Run(fmt.Sprint(backend, "/", ratio), func(b *testing.B) {
				m := New(options.SetOf(backend), 1)
				for b.Loop() {
					rival := byMathBig
					if m.schoolbook != never {
						rival = bySchoolbook
						b.ReportMetric(findCrossover(m, ratio, bySchoolbook, byMathBig), "schoolbook")
					}
					b.ReportMetric(findCrossover(m, ratio, byTransform, rival), "transform")
				}
				b.ReportMetric(0, "ns/op")
			})
		}
	}
}

func findCrossover(m Multiplier, ratio int, method, rival method) float64 {
	r, last := testkit.Rand(1), 1<<13
	if method == bySchoolbook || rival == bySchoolbook {
		last = longestSchoolbook
	}
	return float64(timing.Crossover(2, last, 500*time.Microsecond, func(n int) (ours, theirs func()) {
		y := testkit.RandomInt(r, n).Bits()
		x := y
		if ratio > 0 {
			x = testkit.RandomInt(r, ratio*n).Bits()
		}
		dst := make([]big.Word, len(x)+n)
		return func() { m.multiplyBy(method, dst, x, y) }, func() { m.multiplyBy(rival, dst, x, y) }
	}))
}
