package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
)

// LinearND sets dst to the result of a layout, whose inputs it may swap.
func LinearND[E floats.Number](s *options.Settings, dst, a, b []E, l *grid.Layout) {
	flat := l.Slab(l.Rank)
	if flat.LenA == len(a) && flat.LenB == len(b) && flat.N == len(dst) { // there are no gaps
		Linear(s, dst, a, b, flat.From)
		return
	}
	var e engine[E]
	e.init(s)
	inner, cost := e.chooseSlabs(l)
	l.Swap()
	if swappedInner, swappedCost := e.chooseSlabs(l); swappedCost < cost {
		inner, cost, a, b = swappedInner, swappedCost, b, a
	} else {
		l.Swap()
	}
	m := e.cheapest(cost-gridCost, flat.LongerFirst())
	// Taps that are not finite must not meet the gaps in a slab.
	if m.isDirect() && (!hasGaps(l, inner) || isFinite(e.norm(b))) {
		e.directND(dst, a, b, l, inner)
		return
	}

	var boxes grid.Boxes
	l.Place(&boxes, l.Rank)
	x, y, result := grid.Spread(a, &boxes.A, e.limit), grid.Spread(b, &boxes.B, e.limit), grid.Room(dst, &boxes.Result)
	normA, normB := e.norm(a), e.norm(b)
	if m.isDirect() {
		finiteA, finiteB := e.finiteCopy(a), e.finiteCopy(b)
		e.directND(dst, finiteA.Data, finiteB.Data, l, inner)
		finiteA.Release()
		finiteB.Release()
		grid.Fill(result.Data, dst, &boxes.Result, e.limit)
	} else {
		long, short, _ := window.Trim(x.Data, y.Data, flat.From, flat.N)
		e.run(m, result.Data, long, short, flat.From, areTame[E](normA, normB))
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

// hasGaps reports whether a has gaps in a slab of so many inner axes.
func hasGaps(l *grid.Layout, inner int) bool {
	terms := 1
	for _, w := range l.Axes[:inner] {
		terms *= w.LenA
	}
	return l.Slab(inner).LenA > terms
}

// chooseSlabs returns how many inner axes the direct sum should flatten, with b
// for its taps, and its cost.
func (e *engine[E]) chooseSlabs(l *grid.Layout) (inner int, least float64) {
	least = math.Inf(1)
	taps, rows := 1, 1
	for axis, w := range l.Axes[:l.Rank] {
		slab := l.Slab(axis + 1)
		if taps *= w.LenB; slab.LenB > taps {
			rows *= w.LenB
		}
		if cost := l.Pairs(axis+1) * (e.slabCost(slab, taps, rows) + rowCost*float64(rows)); cost <= least {
			inner, least = axis+1, cost
		}
	}
	return inner, least
}

// directND is the direct sum by slabs of so many inner axes. The taps stay as they
// are, and each of their rows has its own offset.
func (e *engine[E]) directND(dst, a, b []E, l *grid.Layout, inner int) {
	var all, one grid.Boxes
	l.Place(&all, inner)
	t := slabSums[E]{e: *e, layout: *l, inner: inner, slab: l.Slab(inner), taps: b}
	t.layout.Rank = inner
	t.layout.Place(&one, inner)
	t.layout.Rank = l.Rank
	offsets := scratch.Get[int](one.B.Rows())
	for row := range offsets.Data {
		offsets.Data[row] = one.B.Offset(row)
	}
	signal, result := grid.Spread(a, &all.A, e.limit), grid.Room(dst, &all.Result)
	t.dst, t.signal, t.offsets, t.rowLen = result.Data, signal.Data, offsets.Data, one.B.RowLen()
	tasks := len(t.dst) / t.slab.N * intmath.CeilDiv(t.slab.N, tileResults)
	fftsched.Run(e.directGoroutines(l.Pairs(inner)*float64(t.slab.N)*float64(one.B.Len()+8), tasks), tasks, t)
	signal.Release()
	offsets.Release()
	grid.Collect(dst, result.Data, &all.Result, e.limit)
	result.Release()
}

type slabSums[E floats.Number] struct {
	e                 engine[E]
	layout            grid.Layout
	slab              window.Window
	inner, rowLen     int
	offsets           []int
	dst, signal, taps []E
}

// Do computes one tile of one slab of the result.
func (t slabSums[E]) Do(task int) {
	w, tiles, f := t.slab, intmath.CeilDiv(t.slab.N, tileResults), t.e.newFilter()
	result, lo := task/tiles, task%tiles*tileResults
	dst := floats.Clip(t.dst[result*w.N:][:w.N], lo, lo+tileResults)
	clear(dst)
	t.layout.EachPair(t.inner, result, func(i, j int) {
		signal, taps := t.signal[i*w.LenA:][:w.LenA], t.taps[j*t.rowLen*len(t.offsets):]
		for row, offset := range t.offsets {
			f.add(dst, signal, taps[row*t.rowLen:][:t.rowLen], w.From+lo-offset)
		}
	})
	f.release()
}
