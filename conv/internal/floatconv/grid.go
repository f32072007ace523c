package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// LinearND sets dst to the result of a layout, whose inputs and axes it may swap.
func LinearND[E floats.Number](s *options.Settings, dst, a, b []E, l *grid.Layout) {
	var e engine[E]
	e.init(s)
	e.linearND(dst, a, b, l)
}

func (e *engine[E]) linearND(dst, a, b []E, l *grid.Layout) {
	flat := l.Slab(l.Rank)
	if flat.LenA == len(a) && flat.LenB == len(b) && flat.N == len(dst) { // there are no gaps
		e.linear(dst, a, b, flat.From)
		return
	}
	m, unit := e.chooseND(l), e.nanosecond()
	if x, found := l.BestExchange(m.cost/unit, func() float64 { return e.chooseND(l).cost / unit }); found {
		grid.Reorder(dst, a, b, l, x, func(dst, a, b []E) { e.linearND(dst, a, b, l) })
		return
	}
	if m.swapped {
		l.Swap()
		a, b = b, a
	}
	// Taps that are not finite must not meet the gaps in a slab.
	if m.isDirect() && (m.inner == 1 || isFinite(e.norm(b))) {
		e.directND(dst, a, b, l, &m)
		return
	}

	var boxes grid.Boxes
	l.Place(&boxes, l.Rank)
	x, y, result := grid.Spread(a, &boxes.A, e.limit), grid.Spread(b, &boxes.B, e.limit), grid.Room(dst, &boxes.Result)
	normA, normB := e.norm(a), e.norm(b)
	if m.isDirect() {
		finiteA, finiteB := e.finiteCopy(a), e.finiteCopy(b)
		e.directND(dst, finiteA.Data, finiteB.Data, l, &m)
		finiteA.Release()
		finiteB.Release()
		grid.Fill(result.Data, dst, &boxes.Result, e.limit)
	} else {
		long, short, _ := window.Trim(x.Data, y.Data, flat.From, flat.N)
		e.run(m.method, result.Data, long, short, flat.From, areTame[E](normA, normB))
	}
	if !isFinite(normA) {
		e.addNonFinite(result.Data, flat.From, x.Data, y.Data, &boxes.B)
	}
	if !isFinite(normB) {
		e.addNonFinite(result.Data, flat.From, y.Data, x.Data, &boxes.A)
	}
	x.Release()
	y.Release()
	grid.Collect(dst, result.Data, &boxes.Result, e.limit)
	result.Release()
}

// An arrayMethod is a method for the flat convolution, or the direct sum by slabs of
// so many inner axes. Its taps are b, or a if the two are swapped.
type arrayMethod struct {
	method
	inner   int
	swapped bool
}

// chooseND picks the method for the axes in their present order.
func (e *engine[E]) chooseND(l *grid.Layout) (best arrayMethod) {
	best.cost = math.Inf(1)
	unit, rowsA, rowsB, placing := e.nanosecond(), 1, 1, 0.0
	var slab window.Window
	for inner := 1; inner <= l.Rank; inner++ {
		var a, b, result float64
		if slab = l.Slab(inner); inner > 1 {
			rowsA, rowsB = rowsA*l.Axes[inner-1].LenA, rowsB*l.Axes[inner-1].LenB
			a, b, result = l.PlaceCost(inner)
		}
		pairs, tiles := l.Pairs(inner), float64(l.Results(inner))*tileCost
		consider := func(w window.Window, rowLen, rows int, signal float64, swapped bool) {
			each := e.slabCost(w, rowLen, rows) + rowCost*float64(rows*intmath.CeilDiv(min(w.N, w.LenA), tileResults)) + tileCost
			if cost := pairs*each + tiles + unit*(signal+result); cost <= best.cost {
				best = arrayMethod{method{cost: cost}, inner, swapped}
			}
		}
		consider(window.Window{LenA: slab.LenB, LenB: slab.LenA, From: slab.From, N: slab.N}, l.Axes[0].LenA, rowsA, b, true)
		consider(slab, l.Axes[0].LenB, rowsB, a, false)
		placing = unit * (a + b + result)
	}
	if m := e.cheapest(best.cost-placing, slab.LongerFirst()); !m.isDirect() {
		m.cost += placing
		return arrayMethod{method: m}
	}
	return best
}

// directND is the direct sum by slabs. The taps stay as they are, and each of their
// rows has its own offset. Unless a slab is one row, they are finite.
func (e *engine[E]) directND(dst, a, b []E, l *grid.Layout, m *arrayMethod) {
	var boxes grid.Boxes
	l.Place(&boxes, m.inner)
	t := slabSums[E]{slab: l.Slab(m.inner), inner: m.inner, rowLen: l.Axes[0].LenB, taps: b}
	rows := 1
	for _, w := range l.Axes[1:m.inner] {
		rows *= w.LenB
	}
	offsets, signal, result := scratch.Get[int](rows), grid.Spread(a, &boxes.A, e.limit), grid.Room(dst, &boxes.Result)
	l.TapRows(offsets.Data, m.inner)
	t.dst, t.signal, t.offsets = result.Data, signal.Data, offsets.Data
	tiles := l.Results(m.inner) * intmath.CeilDiv(t.slab.N, tileResults)
	if goroutines := e.directGoroutines(m.cost, tiles); goroutines > 1 {
		t.inParallel(*e, *l, tiles, goroutines)
	} else {
		t.sum(e, l, 0, tiles)
	}
	signal.Release()
	offsets.Release()
	grid.Collect(dst, result.Data, &boxes.Result, e.limit)
	result.Release()
}

type slabSums[E floats.Number] struct {
	slab              window.Window
	inner, rowLen     int
	offsets           []int
	dst, signal, taps []E
}

// inParallel takes copies, so that only this path allocates.
func (t slabSums[E]) inParallel(e engine[E], l grid.Layout, tiles, goroutines int) {
	workers.Ranges(goroutines, tiles, 1, func(lo, hi int) { t.sum(&e, &l, lo, hi) })
}

// sum computes a range of tiles, which are counted slab after slab.
func (t *slabSums[E]) sum(e *engine[E], l *grid.Layout, first, end int) {
	w, perSlab := t.slab, intmath.CeilDiv(t.slab.N, tileResults)
	f := filter[E]{finite: t.inner > 1}
	f.init(e, w.N)
	// Most rows hang over the ends of a short signal, so it is padded once for them all.
	var padded scratch.Buffer[E]
	if len(t.offsets) > 1 && w.LenA <= 2*tileResults && !areFew[E](w.N) {
		f.margin = min(t.rowLen, tileTaps) + e.pass
		padded = scratch.Get[E](w.LenA + 2*f.margin)
	}
	result, lo := first/perSlab, first%perSlab*tileResults
	for range end - first {
		f.begin(floats.Clip(t.dst[result*w.N:][:w.N], lo, lo+tileResults))
		l.EachPair(t.inner, result, func(i, j int) {
			signal, taps := t.signal[i*w.LenA:][:w.LenA], t.taps[j*t.rowLen*len(t.offsets):]
			if f.margin > 0 {
				f.padded = section(padded.Data, signal, -f.margin)
			}
			for row, offset := range t.offsets {
				f.add(signal, taps[row*t.rowLen:][:t.rowLen], w.From+lo-offset)
			}
		})
		f.end()
		if lo += tileResults; lo >= w.N {
			result, lo = result+1, 0
		}
	}
	padded.Release()
	f.room.Release()
}
