package modgrid

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// Linear sets dst to the result of a layout modulo m.
func Linear[T backend.Word](s *options.Settings, dst, a, b []T, m T, l *grid.Layout) {
	bySlabs(product.For(s.Backend, m), dst, a, b, l, s.Workers)
}

// Signed is product.Signed for the result of a layout.
func Signed(s *options.Settings, dst []int64, unfit []uint8, a, b []int64, bound float64, l *grid.Layout) {
	switch {
	case l.Rank < 2:
		product.Signed(s.Backend, dst, unfit, l.Axes[0].From, a, b, bound, s.Workers)
	case product.FitsInt64(bound):
		bySlabs(smallIntegers{s.Backend, bound}, dst, a, b, l, s.Workers)
	default:
		signedFlat(s, dst, unfit, a, b, bound, l)
	}
}

// signedFlat takes one product, since only totals must fit. Its gaps may overflow.
func signedFlat(s *options.Settings, dst []int64, unfit []uint8, a, b []int64, bound float64, l *grid.Layout) {
	var boxes grid.Boxes
	l.Place(&boxes, l.Rank, 0)
	x, y := grid.Spread(a, &boxes.A, s.Workers), grid.Spread(b, &boxes.B, s.Workers)
	result, flags := grid.Room(dst, &boxes.Result), grid.Spread(unfit, &boxes.Result, s.Workers)
	product.Signed(s.Backend, result.Data, flags.Data, l.Slab(l.Rank).From, x.Data, y.Data, bound, s.Workers)
	x.Release()
	y.Release()
	grid.Collect(dst, result.Data, &boxes.Result, s.Workers)
	grid.Collect(unfit, flags.Data, &boxes.Result, s.Workers)
	result.Release()
	flags.Release()
}

// An arithmetic has the methods of a product.Ring that slabs need.
type arithmetic[E scratch.Element] interface {
	Terms(dst []E, from int, a, b []E, limit int)
	TermsCost(w window.Window) float64
	Add(dst, a, b []E)
}

// smallIntegers is the arithmetic for a bound that rules out overflow.
type smallIntegers struct {
	set   *backend.Set
	bound float64
}

// Terms sets dst to the terms of a·b from a first one.
func (s smallIntegers) Terms(dst []int64, from int, a, b []int64, limit int) {
	product.Signed(s.set, dst, nil, from, a, b, s.bound, limit)
}

// TermsCost returns the cost of Terms.
func (s smallIntegers) TermsCost(w window.Window) float64 {
	return product.SignedCost(s.set, w, s.bound)
}

// Add sets dst = a + b.
func (smallIntegers) Add(dst, a, b []int64) {
	for i := range dst {
		dst[i] = a[i] + b[i]
	}
}

func bySlabs[E scratch.Element, A arithmetic[E]](ops A, dst, a, b []E, l *grid.Layout, limit int) {
	if l.Rank < 2 {
		ops.Terms(dst, l.Axes[0].From, a, b, limit)
		return
	}
	inner, cost := cheapestSlabs(ops, l)
	if x, found := l.BestExchange(cost, func() float64 { _, cost := cheapestSlabs(ops, l); return cost }); found {
		grid.Reorder(dst, a, b, l, x, func(dst, a, b []E) { bySlabs(ops, dst, a, b, l, limit) })
		return
	}
	var boxes grid.Boxes
	l.Place(&boxes, inner, 0)
	x, y, result := grid.Spread(a, &boxes.A, limit), grid.Spread(b, &boxes.B, limit), grid.Room(dst, &boxes.Result)
	t := slabSums[E, A]{ops, l.Slab(inner), inner, limit, result.Data, x.Data, y.Data}
	const share = 1 << 17 // in the unit of costs
	count := l.Results(inner)
	if goroutines := workers.Count(limit, int(min(cost/share, float64(count/2)))); goroutines > 1 {
		t.inParallel(*l, count, goroutines)
	} else {
		t.sum(l, 0, count)
	}
	x.Release()
	y.Release()
	grid.Collect(dst, result.Data, &boxes.Result, limit)
	result.Release()
}

// cheapestSlabs returns how many inner axes to flatten, and the cost of that.
func cheapestSlabs[E scratch.Element, A arithmetic[E]](ops A, l *grid.Layout) (inner int, least float64) {
	least = math.Inf(1)
	for axes := l.Rank; axes > 0; axes-- {
		const perCall, perTerm = 30, 0.15 // for adding
		slab, pairs := l.Slab(axes), l.Pairs(axes)
		if pairs*perCall >= least {
			break // as fewer axes make more pairs
		}
		a, b, result := l.PlaceCost(axes)
		if cost := pairs*(ops.TermsCost(slab)+perCall+perTerm*float64(slab.N)) + a + b + result; cost < least {
			inner, least = axes, cost
		}
	}
	return inner, least
}

type slabSums[E scratch.Element, A arithmetic[E]] struct {
	ops          A
	slab         window.Window
	inner, limit int
	dst, a, b    []E
}

// inParallel takes copies, so that only this path allocates.
func (t slabSums[E, A]) inParallel(l grid.Layout, count, goroutines int) {
	t.limit = 1
	workers.Ranges(goroutines, count, 1, func(lo, hi int) { t.sum(&l, lo, hi) })
}

// sum computes the slabs of the result from lo up to hi.
func (t *slabSums[E, A]) sum(l *grid.Layout, lo, hi int) {
	var spare scratch.Buffer[E]
	for w, result := t.slab, lo; result < hi; result++ {
		dst, first := t.dst[result*w.N:][:w.N], true
		l.EachPair(t.inner, result, func(i, j int) {
			a, b := t.a[i*w.LenA:][:w.LenA], t.b[j*w.LenB:][:w.LenB]
			if first {
				t.ops.Terms(dst, w.From, a, b, t.limit)
				first = false
				return
			}
			if spare.Data == nil {
				spare = scratch.Get[E](w.N)
			}
			t.ops.Terms(spare.Data, w.From, a, b, t.limit)
			t.ops.Add(dst, dst, spare.Data)
		})
	}
	spare.Release()
}
