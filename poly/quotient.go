package poly

import (
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// directTerms is how many terms of a series come one by one from a recurrence,
// before Newton's method takes over.
const directTerms = 32

// A reciprocal is the first terms of 1/f, with room for those that divide adds.
type reciprocal[T montgomery.Word] struct {
	operand[T]
	room scratch.Buffer[T]
}

// newReciprocal starts with no terms, for quotients of up to n ≥ 1.
func newReciprocal[T montgomery.Word](n int) reciprocal[T] {
	room := scratch.Get[T](max(intmath.CeilPow2(n)/2, 1))
	return reciprocal[T]{operand[T]{terms: room.Data[:0]}, room}
}

func (h *reciprocal[T]) release() {
	h.operand.release()
	h.room.Release()
}

// quotient sets q to the first terms of a/f, at least one.
func (r *Ring[T]) quotient(q, a, f []T) {
	if r.prefersRecurrence(len(q), len(f)) {
		r.divideShort(q, a, f)
		return
	}
	inverse := newReciprocal[T](len(q))
	r.divide(q, a, &operand[T]{terms: f}, &inverse)
	inverse.release()
}

// quotientCost is that of quotient, for n terms and a divisor of so many.
func (r *Ring[T]) quotientCost(n, lenF int) float64 {
	block := min(n, max(2*lopsided*lenF, minBlock))
	return 2*float64(intmath.Log2(block))*windowCost + (0.8+float64(n)/float64(block))*r.productCost(block)
}

// minBlock keeps the blocks of a division by a short series worth their setup.
const minBlock = 1024

// divide is quotient for a caller that keeps 1/f. It is long division by blocks,
// so it needs only one block of 1/f. With two blocks that is the method of Karp
// and Markstein; a third avoids doubling them just past a power of two.
func (r *Ring[T]) divide(q, a []T, f *operand[T], inverse *reciprocal[T]) {
	block := intmath.CeilPow2(max((len(q)+2)/3, 1))
	block = min(block, max(2*lopsided*intmath.CeilPow2(min(len(f.terms), block)), minBlock))
	a = head(a, len(q))
	r.refine(&inverse.operand, f.terms, block)
	r.windowOf(head(q, block), 0, &operand[T]{terms: head(a, block)}, &inverse.operand)
	var known operand[T]
	for m := block; m < len(q); m += block {
		known.reset(q[:m])
		r.nextBlock(head(q[m:], block), a, f, &known, &inverse.operand)
	}
	known.release()
}

// refine extends 1/f to at least n terms, within its capacity. That is Newton's
// method: the next block of the quotient 1/f is as long as all that is known.
func (r *Ring[T]) refine(inverse *operand[T], f []T, n int) {
	if terms := inverse.terms[:min(n, directTerms)]; len(terms) > len(inverse.terms) {
		r.divideShort(terms, r.ones[:1], f)
		inverse.reset(terms)
	}
	for m := len(inverse.terms); m < n; m *= 2 {
		terms := inverse.terms[:min(2*m, n)]
		r.nextBlock(terms[m:], r.ones[:1], &operand[T]{terms: head(f, len(terms))}, inverse, inverse)
		inverse.reset(terms)
	}
}

// nextBlock sets dst to the terms of a/f that follow the known ones. It needs as
// many terms of 1/f.
func (r *Ring[T]) nextBlock(dst, a []T, f, known, inverse *operand[T]) {
	m := len(known.terms)
	buffer := scratch.Get[T](min(len(dst), max(len(f.terms)-1, len(a)-m)))
	residual := buffer.Data
	r.beyond(residual, m, f, known, head(a, m))
	fresh := head(tail(a, m), len(residual))
	r.ops.Sub(residual[:len(fresh)], fresh, residual)
	r.ops.Neg(residual[len(fresh):], residual[len(fresh):])
	r.windowOf(dst, 0, &operand[T]{terms: residual}, inverse)
	buffer.Release()
}
