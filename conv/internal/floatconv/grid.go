package floatconv

import (
	"math"
	"slices"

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
	e.linearND(dst, a, b, l, l.Rank)
}

// linearND lets the direct sum flatten up to so many axes.
func (e *engine[E]) linearND(dst, a, b []E, l *grid.Layout, mostInner int) {
	flat := l.Slab(l.Rank)
	gapless := flat.LenA == len(a) && flat.LenB == len(b)
	if gapless && flat.N == len(dst) {
		e.linear(dst, a, b, flat.From)
		return
	}
	m, unit := e.chooseND(l, mostInner), e.nanosecond()
	if gapless && e.dotsCost(l) < m.cost {
		e.byDots(dst, a, b, l)
		return
	}
	if x, found := l.BestExchange(m.cost/unit, func() float64 { return e.chooseND(l, mostInner).cost / unit }); found {
		grid.Reorder(dst, a, b, l, x, func(dst, a, b []E) { e.linearND(dst, a, b, l, mostInner) })
		return
	}
	if m.swapped {
		l.Swap()
		a, b = b, a
	}
	switch {
	case !m.isDirect():
		e.transformND(m.method, dst, a, b, l)
	case !m.gaps || isFinite(e.norm(b)):
		e.directND(dst, a, b, l, &m)
	default: // such taps must not meet the gaps in a slab
		e.linearND(dst, a, b, l, 1)
	}
}

// byDots takes the results one by one, from inputs that are flat as they are.
func (e *engine[E]) byDots(dst, a, b []E, l *grid.Layout) {
	var boxes grid.Boxes
	l.Place(&boxes, l.Rank, 0)
	from, n := l.Slab(l.Rank).From, boxes.Result.RowLen()
	for k := range dst {
		e.linear(dst[k:k+1], a, b, from+boxes.Result.Offset(k/n)+k%n)
	}
}

func (e *engine[E]) dotsCost(l *grid.Layout) float64 {
	return l.Pairs(0)*e.directCost(1, 1, 1) + float64(l.Results(0))*rowCost
}

func (e *engine[E]) transformND(m method, dst, a, b []E, l *grid.Layout) {
	flat := l.Slab(l.Rank)
	var boxes grid.Boxes
	l.Place(&boxes, l.Rank, 0)
	x, y, result := grid.Spread(a, &boxes.A, e.limit), grid.Spread(b, &boxes.B, e.limit), grid.Room(dst, &boxes.Result)
	normA, normB := e.norm(a), e.norm(b)
	long, short, _ := window.Trim(x.Data, y.Data, flat.From, flat.N)
	e.run(m, result.Data, long, short, flat.From, areTame[E](normA, normB))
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
	inner int
	taps  grid.Rows
	// gaps is set if the slabs of the other input, the signal, have any.
	swapped, gaps bool
}

// chooseND picks the method for the axes in their present order.
func (e *engine[E]) chooseND(l *grid.Layout, mostInner int) (best arrayMethod) {
	best.cost = math.Inf(1)
	unit, stride, placing := e.nanosecond(), 1, 0.0
	rowsA, rowsB := grid.Rows{Len: 1, Count: 1}, grid.Rows{Len: 1, Count: 1}
	var slab window.Window
	for inner := 1; inner <= l.Rank; inner++ {
		var a, b, result float64
		axis := l.Axes[inner-1]
		rowsA.Add(axis.LenA, stride)
		rowsB.Add(axis.LenB, stride)
		stride *= axis.Cycle()
		if slab = l.Slab(inner); inner > 1 {
			a, b, result = l.PlaceCost(inner)
		}
		if placing = unit * (a + b + result); inner > mostInner {
			continue
		}
		pairs, tiles := l.Pairs(inner), float64(l.Results(inner))*tileCost
		consider := func(w window.Window, signal, taps grid.Rows, spreading float64, swapped bool) {
			calls := rowCost*float64(taps.Count)*float64(intmath.CeilDiv(min(w.N, w.LenA), tileResults)) + tileCost
			cost := pairs*calls + tiles + unit*(spreading+result)
			if cost > best.cost { // as the sums' own cost takes longer to work out
				return
			}
			if cost += pairs * e.slabCost(w, taps.Len, taps.Count); cost < best.cost {
				best = arrayMethod{method{cost: cost}, inner, taps, swapped, signal.Count > 1}
			}
		}
		consider(slab, rowsA, rowsB, a, false)
		consider(window.Window{LenA: slab.LenB, LenB: slab.LenA, From: slab.From, N: slab.N}, rowsB, rowsA, b, true)
	}
	if m := e.cheapest(best.cost-placing, slab.LongerFirst()); !m.isDirect() {
		m.cost += placing
		return arrayMethod{method: m}
	}
	return best
}

// directND is the direct sum by slabs. The taps stay as they are, and each of their
// rows has its own offset. If the signal has gaps, they are finite.
func (e *engine[E]) directND(dst, a, b []E, l *grid.Layout, m *arrayMethod) {
	t := slabSums[E]{slab: l.Slab(m.inner), inner: m.inner, rowLen: m.taps.Len, finite: m.gaps, taps: b}
	// Most rows hang over the ends of a short signal, so it is padded once for them all.
	margin := min(t.rowLen, tileTaps) + e.pass
	if m.taps.Count > 1 && !areFew[E](t.slab.N) && (m.gaps || t.slab.LenA <= 2*tileResults) && (m.inner == l.Rank || t.slab.LenA >= margin) {
		t.margin = margin
	}
	var boxes grid.Boxes
	l.Place(&boxes, m.inner, t.margin)
	offsets, signal, result := scratch.Get[int](m.taps.Count), grid.Pad(a, &boxes.A, t.margin, e.limit), grid.Room(dst, &boxes.Result)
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
	slab          window.Window
	inner, rowLen int
	finite        bool
	offsets       []int
	// The signal has a margin of zeros on both sides of each slab.
	margin            int
	dst, signal, taps []E
}

// inParallel takes copies, so that only this path allocates.
func (t slabSums[E]) inParallel(e engine[E], l grid.Layout, tiles, goroutines int) {
	workers.Ranges(goroutines, tiles, 1, func(lo, hi int) { t.sum(&e, &l, lo, hi) })
}

// sum computes a range of tiles, which are counted slab after slab.
func (t *slabSums[E]) sum(e *engine[E], l *grid.Layout, first, end int) {
	w, perSlab := t.slab, intmath.CeilDiv(t.slab.N, tileResults)
	f := filter[E]{finite: t.finite, margin: t.margin}
	f.init(e, w.N)
	result, lo := first/perSlab, first%perSlab*tileResults
	for range end - first {
		f.begin(floats.Clip(t.dst[result*w.N:][:w.N], lo, lo+tileResults))
		firstRow, endRow := 0, len(t.offsets)
		if perSlab > 1 { // a row of taps may reach only a few of the tiles
			firstRow, _ = slices.BinarySearch(t.offsets, w.From+lo-w.LenA-t.rowLen+2)
			endRow, _ = slices.BinarySearch(t.offsets, w.From+lo+tileResults)
		}
		l.EachPair(t.inner, result, func(i, j int) {
			f.padded = t.signal[i*(w.LenA+t.margin):][:w.LenA+2*t.margin]
			signal, taps := f.padded[t.margin:][:w.LenA], t.taps[j*t.rowLen*len(t.offsets):]
			for row := firstRow; row < endRow; row++ {
				f.add(signal, taps[row*t.rowLen:][:t.rowLen], w.From+lo-t.offsets[row])
			}
		})
		f.end()
		if lo += tileResults; lo >= w.N {
			result, lo = result+1, 0
		}
	}
	f.room.Release()
}
