package grid

import (
	"slices"

	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
)

// Convolutions do not care for the order of their axes, but the methods do: they
// want long rows of results, and the taps close together in the flat slice.

// An Exchange swaps the axes from lo up to mid with those from mid up to hi.
type Exchange struct{ lo, mid, hi int }

// inverse returns the exchange that undoes x.
func (x Exchange) inverse() Exchange { return Exchange{x.lo, x.lo + x.hi - x.mid, x.hi} }

func (l *Layout) exchange(x Exchange) {
	slices.Reverse(l.Axes[x.lo:x.mid])
	slices.Reverse(l.Axes[x.mid:x.hi])
	slices.Reverse(l.Axes[x.lo:x.hi])
}

// A transposition is what an exchange does to one array. That has so many sheets,
// whose rows of units become their columns.
type transposition struct{ unit, columns, rows, sheets int }

func (l *Layout) transposition(x Exchange, length func(window.Window) int) transposition {
	terms := func(axes []window.Window) int {
		n := 1
		for _, w := range axes {
			n *= length(w)
		}
		return n
	}
	return transposition{terms(l.Axes[:x.lo]), terms(l.Axes[x.lo:x.mid]), terms(l.Axes[x.mid:x.hi]), terms(l.Axes[x.hi:l.Rank])}
}

func lenA(w window.Window) int    { return w.LenA }
func lenB(w window.Window) int    { return w.LenB }
func results(w window.Window) int { return w.N }

func (t transposition) moves() bool { return t.columns > 1 && t.rows > 1 }

func (t transposition) cost() float64 {
	if !t.moves() {
		return 0
	}
	return callCost + stridedCost*float64(t.unit*t.columns*t.rows*t.sheets)
}

// BestExchange tries each axis as the innermost and as the outermost, and reports
// whether that saves more than it takes to move the terms. It is given the least
// cost in the present order, and a function for that of the order which l has when
// it is called. Both are in the unit of [Layout.PlaceCost].
func (l *Layout) BestExchange(least float64, cost func() float64) (best Exchange, found bool) {
	const worthTrying = 1500 // for each axis, so that a search in vain hardly shows
	if least < worthTrying*float64(l.Rank-1) {
		return best, false
	}
	try := func(x Exchange) {
		total := l.transposition(x, lenA).cost() + l.transposition(x, lenB).cost() + l.transposition(x, results).cost()
		if 1.5*total >= least { // as no method goes over the terms in half the time of moving them
			return
		}
		l.exchange(x)
		if total += cost(); total < least {
			best, least, found = x, total, true
		}
		l.exchange(x.inverse())
	}
	for axis := 1; axis < l.Rank; axis++ {
		try(Exchange{0, axis, axis + 1})
		if l.Rank > 2 {
			try(Exchange{axis - 1, axis, l.Rank})
		}
	}
	return best, found
}

// Reorder makes an exchange in l, and has a convolution run on arrays in that order.
func Reorder[E scratch.Element](dst, a, b []E, l *Layout, x Exchange, convolve func(dst, a, b []E)) {
	first, second := transposed(a, l.transposition(x, lenA)), transposed(b, l.transposition(x, lenB))
	l.exchange(x)
	back, result := l.transposition(x.inverse(), results), scratch.Buffer[E]{Data: dst}
	if back.moves() {
		result = scratch.Get[E](len(dst))
	}
	convolve(result.Data, first.Data, second.Data)
	first.Release()
	second.Release()
	if back.moves() {
		transpose(dst, result.Data, back)
	}
	result.Release()
}

// transposed returns a buffer for the caller to release, whose data may be the array.
func transposed[E scratch.Element](array []E, t transposition) scratch.Buffer[E] {
	if !t.moves() {
		return scratch.Buffer[E]{Data: array}
	}
	buffer := scratch.Get[E](len(array))
	transpose(buffer.Data, array, t)
	return buffer
}

// transpose copies along the first of its four loops that is long enough, in strips
// that stay in the cache.
func transpose[E any](dst, src []E, t transposition) {
	const longEnough, strip = 16, 128
	type loop struct{ n, to, from int }
	sheet := t.unit * t.columns * t.rows
	loops := [...]loop{{t.unit, 1, 1}, {t.columns, t.rows * t.unit, t.unit}, {t.rows, t.unit, t.columns * t.unit}, {t.sheets, sheet, sheet}}
	for i := 1; i < len(loops); i++ {
		if loops[0].n < min(loops[i].n, longEnough) {
			loops[0], loops[i] = loops[i], loops[0]
		}
	}
	x, y, z, w := loops[0], loops[1], loops[2], loops[3]
	for m := range w.n {
		for lo := 0; lo < x.n; lo += strip {
			for k := range z.n {
				to, from := m*w.to+k*z.to+lo*x.to, m*w.from+k*z.from+lo*x.from
				for j := range y.n {
					copyStrided(dst, to+j*y.to, x.to, src, from+j*y.from, x.from, min(strip, x.n-lo))
				}
			}
		}
	}
}
