package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/window"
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
