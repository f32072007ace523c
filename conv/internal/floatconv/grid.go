package floatconv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
)

// LinearND sets dst to the result of a layout.
func LinearND[E floats.Number](s options.Settings, dst, a, b []E, l *grid.Layout) {
	if l.A.Rank < 2 {
		Linear(s, dst, a, b, l.From)
		return
	}
	p := placed{l.A, l.B, l.Result, l.From}
	if len(a) < len(b) {
		a, b, p.signal, p.taps = b, a, p.taps, p.signal
	}
	if m := chooseND[E](s, &p); isSafe(s, m.isDirect(), a, b) {
		runND(s, m, dst, a, b, &p)
		return
	}
	repair(s, dst, a, b, func(dst, a, b []float64) { runND(s, chooseND[float64](s, &p), dst, a, b, &p) })
}

// placed is a layout whose taps are the input with fewer terms.
type placed struct {
	signal, taps, result grid.Box
	from                 int
}

func chooseND[E floats.Number](s options.Settings, p *placed) method {
	n, taps, signal, spread := p.result.Span(), p.taps.Len(), p.signal.Span(), p.taps.Span()
	cost := directCost[E](floats.Widest(s.Backend), n, taps, taps/p.taps.RowLen(), float64(min(n, signal))*float64(taps))
	return cheapest[E](s, cost, max(signal, spread), min(signal, spread), p.from, n)
}

func runND[E floats.Number](s options.Settings, m method, dst, a, b []E, p *placed) {
	signal, result := grid.Spread(a, &p.signal, s.Workers), grid.Room(dst, &p.result)
	if m.isDirect() {
		offsets := scratch.Get[int](len(b) / p.taps.RowLen())
		for row := range offsets.Data {
			offsets.Data[row] = p.taps.Offset(row)
		}
		direct(s, sums[E]{dst: result.Data, signal: signal.Data, taps: b, offsets: offsets.Data, from: p.from})
		offsets.Release()
	} else {
		taps := grid.Spread(b, &p.taps, s.Workers)
		if a, b = signal.Data, taps.Data; len(a) < len(b) {
			a, b = b, a
		}
		run(s, m, result.Data, a, b, p.from)
		taps.Release()
	}
	grid.Collect(dst, result.Data, &p.result, s.Workers)
	result.Release()
	signal.Release()
}
