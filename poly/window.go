package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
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

// narrowed returns o if a part of its terms is all of them, and otherwise that
// part in spare.
func (o *operand[T]) narrowed(part []T, spare *operand[T]) *operand[T] {
	if len(part) == len(o.terms) {
		return o
	}
	spare.terms = part
	return spare
}

// A method is a way to compute a window.
type method int

const (
	byWholeProduct method = iota // an operand is short, or far shorter than the other
	byDotProducts                // the window is narrow
	byCyclicProduct
)

const (
	// shortOperand is the longest operand, and narrowWindow the widest window,
	// that are not worth a cyclic product, for each prime of a transform.
	shortOperand = 48
	narrowWindow = 24
	// lopsided is the ratio of lengths from which a whole product, which goes by
	// blocks, is cheaper than a cyclic one.
	lopsided = 8
)

// methodFor picks the method for n terms from operands of these lengths.
func (r *Ring[T]) methodFor(n, lenA, lenB int) method {
	short, long := min(lenA, lenB), max(lenA, lenB)
	if short <= shortOperand || long/lopsided >= short {
		return byWholeProduct
	}
	switch primes := r.domain(intmath.CeilPow2(long)).Primes(); {
	case n <= narrowWindow*primes && n <= short/4 && r.mod.P != 2:
		return byDotProducts
	case short <= shortOperand*primes:
		return byWholeProduct
	}
	return byCyclicProduct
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

	// Only x and y reach the window, which in their product lies from start.
	n := len(dst)
	skipA, skipB := max(from-len(b.terms)+1, 0), max(from-len(a.terms)+1, 0)
	x, y, start := head(a.terms, from+n)[skipA:], head(b.terms, from+n)[skipB:], from-skipA-skipB
	switch r.methodFor(n, len(x), len(y)) {
	case byWholeProduct:
		r.wholeProduct(dst, start, x, y)
		return
	case byDotProducts:
		r.dotProducts(dst, start, x, y)
		return
	}

	// At this size no other term wraps into the window; at half of it, some do.
	rest := len(x) + len(y) - 1 - start
	size := intmath.CeilPow2(max(start+n, rest))
	half := size / 2
	below, above := max(start+min(n, half)-half, 0), max(rest-half, 0)
	var spareA, spareB operand[T]
	switch {
	case worthUnwrapping(below+above, half):
		r.unwrap(dst, start, a.narrowed(x, &spareA), b.narrowed(y, &spareB), half)
		if below > 0 {
			first := max(start-half, 0)
			r.subtractWindow(head(dst, half)[first+half-start:], first, x, y)
		}
	case max(from+n, total-from) <= size: // the whole operands fit, and may have spectra
		r.cyclic(dst, from, a, b, size)
	default:
		r.cyclic(dst, start, a.narrowed(x, &spareA), b.narrowed(y, &spareB), size)
	}
	spareB.release()
}

// beyond sets dst to the terms of a·b from len(b), given the series of the
// terms before those. Known terms may wrap around for free, which halves the size.
func (r *Ring[T]) beyond(dst []T, a, b *operand[T], known []T) {
	m, n := len(b.terms), len(dst)
	var spare operand[T]
	x := a.narrowed(head(a.terms, m+n), &spare)
	size, rest := intmath.CeilPow2(max(m, n)), len(x.terms)-1
	if min(m, rest)+n <= size || !worthUnwrapping(rest-size, size) || r.methodFor(n, rest, m) != byCyclicProduct {
		r.windowOf(dst, m, a, b)
		return
	}
	r.unwrap(dst, m, x, b, size)
	wrapped := head(dst[size-m:], len(known))
	r.ops.Sub(wrapped, wrapped, known)
}

func (r *Ring[T]) wholeProduct(dst []T, from int, a, b []T) {
	total := len(a) + len(b) - 1
	if len(dst) == total {
		r.ops.Linear(dst, a, b, r.workers)
		return
	}
	whole := scratch.Get[T](total)
	r.ops.Linear(whole.Data, a, b, r.workers)
	workers.Copy(dst, whole.Data[from:])
	whole.Release()
}

func (r *Ring[T]) dotProducts(dst []T, from int, a, b []T) {
	reversed := scratch.Get[T](len(b))
	workers.Reverse(reversed.Data, b)
	for i := range dst {
		k := from + i
		lo := max(k-len(b)+1, 0)
		dst[i] = r.ops.Dot(head(a, k+1)[lo:], reversed.Data[len(b)-1-k+lo:])
	}
	reversed.Release()
}

// cyclic sets dst to the terms, from a first one, of a·b modulo x^size - 1.
func (r *Ring[T]) cyclic(dst []T, from int, a, b *operand[T], size int) {
	d := r.domain(size)
	if a.size == size {
		a, b = b, a
	}
	if b.size != size {
		b.reset(b.terms)
		b.spectrum, b.size = d.Forward(b.terms), size
	}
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
