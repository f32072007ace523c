package product

import (
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// A few terms of long inputs are the sum of what each piece of b gives to them.

// dotsCost is that of one scalar dot product for each term of a trimmed window.
func dotsCost(w window.Window) float64 { return 0.6*w.Products() + callCost*float64(w.N) }

// directCost is that of direct.
func (r *Ring[T]) directCost(w window.Window) float64 { return min(dotsCost(w), r.SchoolbookCost(w)) }

// direct sets dst to a trimmed window by the definition.
func (r *Ring[T]) direct(dst, a, b []T, w window.Window, goroutines int) {
	switch {
	case goroutines > 1 && w.N < goroutines*tileTerms:
		sumInParallel(r.Ops, dst, len(b), tileTaps, goroutines, func(sum []T, lo, hi int) {
			clear(sum)
			first, end := max(lo-w.From, 0), min(len(a)+hi-1-w.From, w.N)
			x, y, part := window.Trim(a, b[lo:hi], w.From+first-lo, end-first)
			r.direct(sum[first:end], x, y, part, 1)
		})
	case goroutines == 1 && dotsCost(w) < r.SchoolbookCost(w):
		r.eachTerm(dst, w.From, a, b)
	default:
		r.Schoolbook(dst, w.From, a, b, goroutines)
	}
}

// inPieces sets dst to a few terms of a·b, by products of the size of t.x.
func (t *task[T]) inPieces(dst []T, from int) {
	piece := len(t.x) - len(dst) + 1
	if t.goroutines == 1 || len(t.b.Terms)/piece < 2*t.goroutines {
		t.sumPieces(dst, from, 0, len(t.b.Terms))
		return
	}
	shared := *t
	sumInParallel(t.Ops, dst, len(t.b.Terms), piece, t.goroutines, func(sum []T, lo, hi int) {
		own, buffer := shared, scratch.Get[T](2*len(shared.x))
		own.goroutines = 1
		own.workIn(buffer.Data)
		own.sumPieces(sum, from, lo, hi)
		buffer.Release()
	})
}

// sumPieces sets sum to what the terms lo to hi of b give to a trimmed window.
func (t *task[T]) sumPieces(sum []T, from, lo, hi int) {
	workers.Clear(sum)
	size, part, terms := len(t.x), *t, scratch.Get[T](len(sum))
	for end := 0; lo < hi; lo = end {
		end = min(lo+size-len(sum)+1, hi)
		start, first := max(from-end+1, 0), max(lo-from, 0) // the piece reaches no term before the first
		part.a, part.b = t.a.Slice(start, min(from+len(sum)-lo, len(t.a.Terms))), t.b.Slice(lo, end)
		part.multiply(0, t.x, t.output(terms.Data[first:], from+first-lo-start, size))
		t.Add(sum[first:], sum[first:], terms.Data[first:])
	}
	terms.Release()
}

// sumInParallel sets dst to the total of the residues that part finds for ranges
// of n terms, which start at multiples of grain.
func sumInParallel[T backend.Word](ops *vector.Ops[T], dst []T, n, grain, goroutines int, part func(sum []T, lo, hi int)) {
	var mu sync.Mutex
	workers.Clear(dst)
	workers.Ranges(goroutines, n, grain, func(lo, hi int) {
		sum := scratch.Get[T](len(dst))
		defer sum.Release()
		part(sum.Data, lo, hi)
		mu.Lock()
		defer mu.Unlock()
		ops.Add(dst, dst, sum.Data)
	})
}
