package floatconv

import (
	"slices"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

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
