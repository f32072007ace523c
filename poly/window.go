package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/montgomery"
)

// Every algorithm here needs only a window of each product: its low terms, its
// middle or its top. This file finds the cheapest way to each, so that the
// algorithms need not think of transform sizes.

// An operand is a polynomial that remembers its latest spectrum, for the next
// product of the same size. Only the second operand of a product ever gains one,
// so only that needs to be released.
type operand[T montgomery.Word] struct {
	terms    []T
	spectrum product.Spectrum[T]
	size     int // of the spectrum, or 0
}

// reset replaces the terms.
func (o *operand[T]) reset(terms []T) {
	o.spectrum.Release()
	*o = operand[T]{terms: terms}
}

func (o *operand[T]) release() { o.reset(nil) }

// transform gives o its spectrum in a domain, unless it has that.
func (o *operand[T]) transform(d product.Domain[T]) {
	if o.size != d.Size() {
		o.reset(o.terms)
		o.spectrum, o.size = d.Forward(o.terms), d.Size()
	}
}

// narrowed returns o if a part of its terms is all of them, and otherwise that
// part in spare.
func (o *operand[T]) narrowed(part []T, spare *operand[T]) *operand[T] {
	if len(part) == len(o.terms) {
		return o
	}
	spare.terms = part
	return spare
}

// lopsided is the ratio of lengths from which a cyclic product of all the terms
// is wasteful, and one that goes by blocks is cheaper.
const lopsided = 8

// isLopsided reports whether one operand, or the window itself, is far shorter than the rest.
func isLopsided(w window.Window) bool {
	return max(w.LenA, w.LenB)/lopsided >= min(w.LenA, w.LenB, w.N)
}

// prefersSchoolbook compares it with a cyclic product that takes so many transforms.
func (r *Ring[T]) prefersSchoolbook(w window.Window, size, transforms int) bool {
	return min(w.LenA, w.LenB) <= product.AlwaysSchoolbook || size <= 2*product.MinDomain ||
		r.ops.SchoolbookCost(w) <= r.ops.CyclicCost(size, transforms)
}

// productCost is that of a window on two operands of n terms, some of which have spectra.
func (r *Ring[T]) productCost(n int) float64 {
	return min(r.ops.SchoolbookCost(window.Full(n, n)), 0.9*r.ops.CyclicCost(2*n, 3))
}

// domain allows for operands that wrap around once, in part.
func (r *Ring[T]) domain(size int) product.Domain[T] { return r.ops.Domain(size, 2*size, r.workers) }

// worthUnwrapping reports whether to let so many terms wrap around a cyclic
// product and correct them, rather than double its size. They cost a product of
// twice their number, with corrections of its own, so a third would break even.
func worthUnwrapping(terms, size int) bool { return size >= 2*product.MinDomain && terms <= size/10*3 }

// window sets dst to the terms of a·b from a first one, which are 0 past its end.
func (r *Ring[T]) window(dst []T, from int, a, b []T) {
	second := operand[T]{terms: b}
	r.windowOf(dst, from, &operand[T]{terms: a}, &second)
	second.release()
}

// windowOf is window for operands.
func (r *Ring[T]) windowOf(dst []T, from int, a, b *operand[T]) {
	total := len(a.terms) + len(b.terms) - 1
	if len(dst) == 0 || len(a.terms) == 0 || len(b.terms) == 0 || from >= total {
		workers.Clear(dst)
		return
	}
	workers.Clear(tail(dst, total-from))
	dst = head(dst, total-from)

	// Only x and y reach the window.
	w, skipA, skipB := window.Window{LenA: len(a.terms), LenB: len(b.terms), From: from, N: len(dst)}.Trim()
	x, y, start := a.terms[skipA:][:w.LenA], b.terms[skipB:][:w.LenB], w.From

	// At this size no other term wraps into the window; at half of it, some do.
	size := intmath.CeilPow2(w.Cycle())
	half := size / 2
	below, above := max(start+min(w.N, half)-half, 0), max(w.Total()-start-half, 0)
	unwraps, paid := worthUnwrapping(below+above, half), size
	if unwraps {
		paid = min(half+2*(below+above)+unwrapCost, size)
	}
	var spareA, spareB operand[T]
	switch {
	case r.prefersSchoolbook(w, paid, transformsFor(a, b)):
		r.ops.Schoolbook(dst, start, x, y, product.Goroutines[T](r.workers, w.N))
	case isLopsided(w):
		r.ops.Terms(dst, start, x, y, r.workers)
	case unwraps:
		r.unwrap(dst, start, a.narrowed(x, &spareA), b.narrowed(y, &spareB), half)
		if below > 0 {
			first := max(start-half, 0)
			r.subtractWindow(head(dst, half)[first+half-start:], first, x, y)
		}
	case max(from+w.N, total-from) <= size: // the whole operands fit, and may have spectra
		r.cyclic(dst, from, a, b, size)
	default:
		r.cyclic(dst, start, a.narrowed(x, &spareA), b.narrowed(y, &spareB), size)
	}
	spareB.release()
}

// unwrapCost is what the corrections of unwrap take to set up, as terms of the size.
const unwrapCost = 64

// transformsFor returns how many transforms a product of two operands is likely to take.
func transformsFor[T montgomery.Word](a, b *operand[T]) int {
	return 3 - min(a.size, 1) - min(b.size, 1)
}

// beyond sets dst to the terms of a·b from a first one, given the series of the
// terms before those. Known terms may wrap around for free, which halves the size.
func (r *Ring[T]) beyond(dst []T, from int, a, b *operand[T], known []T) {
	var spare operand[T]
	n := len(dst)
	x, size := a.narrowed(head(a.terms, from+n), &spare), intmath.CeilPow2(max(from, n))
	all := window.Window{LenA: len(x.terms), LenB: len(b.terms), From: from, N: n}
	rest := all.Total() - from
	if min(from, rest)+n > size && min(all.LenA, all.LenB, rest) > 0 && worthUnwrapping(rest-size, size) {
		if all.N = min(n, rest); !isLopsided(all) && !r.prefersSchoolbook(all, size, transformsFor(a, b)) {
			r.unwrap(dst, from, x, b, size)
			wrapped := head(dst[size-from:], len(known))
			r.ops.Sub(wrapped, wrapped, known)
			return
		}
	}
	r.windowOf(dst, from, a, b)
}

// cyclic sets dst to the terms, from a first one, of a·b modulo x^size - 1.
func (r *Ring[T]) cyclic(dst []T, from int, a, b *operand[T], size int) {
	d := r.domain(size)
	if a.size == size {
		a, b = b, a
	}
	b.transform(d)
	switch {
	case a.size == size:
		d.Multiply(dst, from, a.spectrum, b.spectrum)
	case overlap.Same(a.terms, b.terms):
		d.Multiply(dst, from, b.spectrum, b.spectrum)
	default:
		d.Convolve(dst, from, a.terms, b.spectrum)
	}
}

// unwrap computes a window by a cyclic product that is too short for it, and
// takes out the higher terms that wrapped into it. The lower ones are left to
// the caller: each of the first size terms still holds the one size before it.
func (r *Ring[T]) unwrap(dst []T, from int, a, b *operand[T], size int) {
	turn, first := head(dst, size), from&(size-1)
	if first+len(turn) <= size {
		r.cyclic(turn, first, a, b, size)
	} else {
		all := scratch.Get[T](size)
		r.cyclic(all.Data, 0, a, b, size)
		workers.Copy(turn, all.Data[first:])
		workers.Copy(turn[size-first:], all.Data)
		all.Release()
	}
	if above := min(len(a.terms)+len(b.terms)-1-from-size, len(turn)); above > 0 {
		higher := scratch.Get[T](above)
		r.window(higher.Data, from+size, a.terms, b.terms)
		r.ops.Sub(dst[:above], dst, higher.Data)
		workers.Copy(dst[len(turn):], higher.Data)
		higher.Release()
	}
}

// subtractWindow takes the terms of a·b, from a first one, from dst.
func (r *Ring[T]) subtractWindow(dst []T, from int, a, b []T) {
	terms := scratch.Get[T](len(dst))
	r.window(terms.Data, from, a, b)
	r.ops.Sub(dst, dst, terms.Data)
	terms.Release()
}
