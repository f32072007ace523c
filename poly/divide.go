package poly

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/tree"
	"github.com/butterfly/butterfly/montgomery"
)

// Inv returns the first n terms of 1/f. Time is O(n log n).
//
// The errors are [ErrConstantTerm] if f(0) = 0, [conv.ErrLength] if n < 0, and
// [conv.ErrTooLarge].
func (r *Ring[T]) Inv(dst, f []T, n int) ([]T, error) {
	if err := checkLen(n, MaxLen); err != nil {
		return nil, err
	}
	if r.constant(f) == 0 {
		return nil, fmt.Errorf("%w: 0 modulo %d has no inverse; divide the series by a power of x first", ErrConstantTerm, r.mod.P)
	}
	if dst = overlap.Resize(dst, n); n == 0 {
		return dst, nil
	}
	series := r.load(r.trim(head(f, n)))
	dst[0] = r.invert(series.Data[0])
	inverse := operand[T]{terms: dst[:1]}
	r.refine(&inverse, series.Data, n)
	inverse.release()
	series.Release()
	return dst, nil
}

// DivMod returns the q and rem for which a = q·b + rem, and rem has a lower
// degree than b. It ignores highest terms that are 0 modulo p, and the results
// have none, so 0 is the empty slice. Time is O(n log n) for n = len(a).
//
// dstQ needs room for deg(a)-deg(b)+1 terms, and dstRem for deg(b). If they
// overlap each other, rem is a new slice.
//
// The errors are [ErrZeroDivisor] and [conv.ErrTooLarge].
func (r *Ring[T]) DivMod(dstQ, dstRem, a, b []T) (q, rem []T, err error) {
	if err := checkLen(max(len(a), len(b)), MaxLen); err != nil {
		return nil, nil, err
	}
	if a, b = r.trim(a), r.trim(b); len(b) == 0 {
		return nil, nil, fmt.Errorf("%w: the divisor is 0 modulo %d; give it a nonzero term", ErrZeroDivisor, r.mod.P)
	}
	q = overlap.Resize(dstQ, max(len(a)-len(b)+1, 0))
	if rem = overlap.Resize(dstRem, len(a)-len(q)); overlap.Any(q, rem) {
		rem = make([]T, len(rem))
	}
	// Read backwards, q is the start of the series a/b, and rem what that leaves.
	dividend := r.loadReversed(a)
	left := dividend.Data[len(q):]
	if len(q) > 0 {
		divisor, quotient, taken := r.loadReversed(b), scratch.Get[T](len(q)), scratch.Get[T](len(rem))
		r.quotient(quotient.Data, dividend.Data, divisor.Data)
		known := operand[T]{terms: quotient.Data}
		r.beyond(taken.Data, &operand[T]{terms: divisor.Data}, &known, dividend.Data[:len(q)])
		r.ops.Sub(left, left, taken.Data)
		reverse(q, quotient.Data)
		known.release()
		divisor.Release()
		quotient.Release()
		taken.Release()
	}
	reverse(rem, left)
	dividend.Release()
	return q, r.trim(rem), nil
}

// A reciprocal is the first terms of 1/f, with room for those that divide adds.
type reciprocal[T montgomery.Word] struct {
	operand[T]
	room scratch.Buffer[T]
}

// newReciprocal starts from f(0), for quotients of up to n ≥ 1 terms.
func (r *Ring[T]) newReciprocal(constant T, n int) reciprocal[T] {
	room := scratch.Get[T](max(tree.CeilPow2(n)/2, 1))
	room.Data[0] = r.invert(constant)
	return reciprocal[T]{operand[T]{terms: room.Data[:1]}, room}
}

func (h *reciprocal[T]) release() {
	h.operand.release()
	h.room.Release()
}

// quotient sets q to the first terms of a/f, at least one.
func (r *Ring[T]) quotient(q, a, f []T) {
	if len(q) <= directTerms {
		r.divideDirectly(q, a, f, r.invert(f[0]))
		return
	}
	inverse := r.newReciprocal(f[0], len(q))
	r.divide(q, a, &operand[T]{terms: f}, &inverse)
	inverse.release()
}

// divideDirectly is quotient in quadratic time, given 1/f(0).
func (r *Ring[T]) divideDirectly(q, a, f []T, inverse T) {
	m, factor := r.mod, r.mod.Twiddle(inverse)
	for k := range q {
		q[k] = factor.Times(m.Sub(r.constant(tail(a, k)), r.term(q[:k], f, k)), m.P)
	}
}

// minBlock keeps the blocks of a division by a short series worth their setup.
const minBlock = 1024

// divide is quotient for a caller that keeps 1/f. It is long division by blocks,
// so it needs only one block of 1/f. With two blocks that is the method of Karp
// and Markstein; a third avoids doubling them just past a power of two.
func (r *Ring[T]) divide(q, a []T, f *operand[T], inverse *reciprocal[T]) {
	block := tree.CeilPow2(max((len(q)+2)/3, 1))
	block = min(block, max(2*lopsided*tree.CeilPow2(min(len(f.terms), block)), minBlock))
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
		r.divideDirectly(terms, r.ones[:1], f, terms[0])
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
	r.beyond(residual, f, known, head(a, m))
	fresh := head(tail(a, m), len(residual))
	r.ops.Sub(residual[:len(fresh)], fresh, residual)
	r.ops.Neg(residual[len(fresh):], residual[len(fresh):])
	r.windowOf(dst, 0, &operand[T]{terms: residual}, inverse)
	buffer.Release()
}
