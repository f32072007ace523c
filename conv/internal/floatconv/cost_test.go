package floatconv

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/timing"
	"github.com/butterfly/butterfly/internal/window"
)

// Two terms from the middle of a convolution.
func ExampleLinear() {
	dst := make([]float64, 2)
	s := options.Resolve(nil)
	Linear(&s, dst, []float64{3, 2, 1}, []float64{4, 3}, 1)
	fmt.Println(dst)
	// Output: [17 10]
}

func TestEachMethodHasItsPlace(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		var e engine[float64]
		e.init(&options.Settings{Backend: options.SetOf(b)})
		full := func(lenA, lenB int) method { return e.choose(window.Full(lenA, lenB)) }
		if m := e.choose(window.Window{LenA: 1 << 20, LenB: 1 << 20, From: 1<<20 - 250, N: 500}); m.isDirect() || m.piece == 0 {
			t.Errorf("500 lags take %+v", m)
		}
		if m := full(100_000, 5); !m.isDirect() {
			t.Errorf("5 taps take %+v", m)
		}
		if m := full(100_000, 500); !m.inBlocks {
			t.Errorf("500 taps take %+v", m)
		}
		if m := full(1<<16, 1<<16); m.isDirect() || m.inBlocks {
			t.Errorf("equal lengths take %+v", m)
		}
		if m, even := full(1<<16+1, 1<<16+1), full(1<<16, 1<<16); m.cells != even.cells || m.inBlocks {
			t.Errorf("one term more takes %+v, not the ring of %+v", m, even)
		}
	})
}

// BenchmarkMethods reports the time of the chosen method over that of the best.
func BenchmarkMethods(b *testing.B) {
	for _, be := range dispatch.Backends() {
		s := options.Resolve([]options.Option{options.Backend(be), options.Workers(1)})
		for _, shape := range [][2]int{
			{16, 16}, {32, 32}, {64, 64}, {128, 128}, {1000, 16}, {1000, 48}, {1000, 200},
			{50000, 12}, {50000, 24}, {50000, 48}, {50000, 200}, {50000, 1000}, {50000, 8000},
		} {
			name := fmt.Sprintf("%s/%dx%d", be, shape[0], shape[1])
			b.Run(name+"/real", func(b *testing.B) { compareMethods[float64](b, s, shape[0], shape[1]) })
			b.Run(name+"/single", func(b *testing.B) { compareMethods[float32](b, s, shape[0], shape[1]) })
			b.Run(name+"/complex", func(b *testing.B) { compareMethods[complex128](b, s, shape[0], shape[1]) })
		}
	}
}

func compareMethods[E testkit.Float](b *testing.B, s options.Settings, lenA, lenB int) {
	var e engine[E]
	e.init(&s)
	r, n := testkit.Rand(1), lenA+lenB-1
	x, y, dst := testkit.Floats[E](r, lenA), testkit.Floats[E](r, lenB), make([]E, n)
	methods := []method{e.choose(window.Full(lenA, lenB)), {cells: fftsched.RingCells(e.k, n)}}
	if lenB <= 200 {
		methods = append(methods, method{})
	}
	for cells := 1; cells*fftsched.CellTerms(e.k) < n; cells *= 2 {
		if cells*fftsched.CellTerms(e.k) > 3*lenB/2 {
			methods = append(methods, method{cells: cells, inBlocks: true})
		}
	}
	var runs []func()
	for _, m := range methods {
		runs = append(runs, func() { e.run(m, dst, x, y, 0, m.isDirect() || areTame[E](e.norm(x), e.norm(y))) })
	}
	for b.Loop() {
		var times []float64
		for _, result := range timing.Alternate(40*time.Millisecond, runs...) {
			times = append(times, result.Best())
		}
		best := slices.Index(times, slices.Min(times))
		b.ReportMetric(times[0], "ns/op")
		b.ReportMetric(times[0]/methods[0].cost, "ns/cost")
		b.ReportMetric(times[0]/times[best], "chosen/best")
		b.ReportMetric(float64(methods[0].cells), "cells-chosen")
		b.ReportMetric(float64(methods[best].cells), "cells-best")
	}
}
