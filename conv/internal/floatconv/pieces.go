package floatconv

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// pieces is a few terms of long inputs, as the sum of what each piece of b gives.
// Those are added in pairs, so that rounding errors grow only with the logarithm
// of their number, and in the same pairs on any number of goroutines.
type pieces[E floats.Number] struct {
	e engine[E]
	// each is the method for a piece of so many terms.
	each        method
	a, b        []E
	piece, from int
	tame        bool
}

func (e *engine[E]) inPieces(m method, dst, a, b []E, from int, tame bool) {
	p := pieces[E]{*e, method{cells: m.cells}, a, b, m.piece, from, tame}
	p.sum(dst, 0, len(b), fftsched.Goroutines(e.limit, len(b)*floats.Parts[E]()/2))
}

// sum sets dst to what the terms lo to hi of b give.
func (p *pieces[E]) sum(dst []E, lo, hi, goroutines int) {
	if hi-lo <= p.piece {
		clear(dst)
		first := max(lo-p.from, 0)
		dst = floats.Clip(dst, first, len(p.a)+hi-1-p.from)
		a, b, w := window.Trim(p.a, p.b[lo:hi], p.from+first-lo, len(dst))
		e := p.e.on(goroutines)
		e.run(p.each, dst, a, b, w.From, p.tame)
		return
	}
	middle, upper := lo+intmath.CeilDiv(hi-lo, p.piece)/2*p.piece, scratch.Get[E](len(dst))
	if goroutines > 1 {
		p.sumBoth([2][]E{dst, upper.Data}, [3]int{lo, middle, hi}, goroutines)
	} else {
		p.sum(dst, lo, middle, 1)
		p.sum(upper.Data, middle, hi, 1)
	}
	for i, x := range upper.Data {
		dst[i] += x
	}
	upper.Release()
}

// sumBoth has a copy for its receiver, so that only this path allocates.
func (p pieces[E]) sumBoth(sums [2][]E, cuts [3]int, goroutines int) {
	workers.Each(2, 2, func(i int) { p.sum(sums[i], cuts[i], cuts[i+1], (goroutines+i)/2) })
}
