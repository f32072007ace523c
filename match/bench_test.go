package match

import (
	"fmt"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/timing"
)

// BenchmarkMethods reports the time for each offset as tuned, and with either
// method forced. The first should be near the least of the others.
func BenchmarkMethods(b *testing.B) {
	r, random, repeats := testkit.Rand(1), make([]byte, 1<<17), make([]byte, 1<<17)
	for i := range random {
		random[i], repeats[i] = "ACGT"[r.IntN(4)], "CA"[i%2]
	}
	for _, backend := range dispatch.Backends() {
		for _, c := range []struct {
			name string
			text []byte
			goal goal
			k    int
		}{
			{"find", random, findWithin, 0},
			{"find-repeats", repeats, findWithin, 0},
			{"within", random, findWithin, 3},
			{"count", random, countMismatches, 0},
			{"slack", random, findWithSlack, 3},
			{"slack-repeats", repeats, findWithSlack, 3},
		} {
			for _, m := range []int{10, 40, 100, 300, 1000} {
				b.Run(fmt.Sprint(backend, "/", c.name, "/", m), func(b *testing.B) {
					q := newQuery(c.text, c.goal, c.k, []conv.Option{conv.WithBackend(backend), conv.WithWorkers(1)})
					benchmarkMethods(b, NewWildcard(c.text[:m], 'N'), q)
				})
			}
		}
	}
}

func benchmarkMethods(b *testing.B, p *Pattern[byte], q query[byte]) {
	dst := make([]int, p.offsets(q.text))
	if q.goal != countMismatches {
		dst = dst[:0]
	}
	with := func(cost int) func() {
		forced := q
		forced.transform = cost
		return func() { p.run(dst, forced) }
	}
	for b.Loop() {
		times := timing.Alternate(0, with(q.transform), with(0), with(1<<20))
		for i, name := range []string{"tuned", "transforms", "direct"} {
			b.ReportMetric(times[i].Best()/float64(cap(dst)), "ns/"+name)
		}
	}
	b.ReportMetric(0, "ns/op")
}
