package poly

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// shortDivisionCost is that of divideShort, and blockDivisionCost that of divideByBlocks.
func shortDivisionCost(n, lenF int) float64 {
	if lenF > shortSeries {
		return math.Inf(1)
	}
	return float64(n) * (3*scalarCost + sumCost*meanTerms(n, lenF))
}

func (r *Ring[T]) blockDivisionCost(n, lenF int) float64 {
	block := r.blockLen()
	return shortDivisionCost(block, min(lenF, block)) + r.blocksCost(n, lenF) + r.blocks(n)*r.ops.FilterCost(block, float64(block))
}

// directCost is that of divideDirectly.
func (r *Ring[T]) directCost(n, lenF int) float64 {
	return min(shortDivisionCost(n, lenF), r.blockDivisionCost(n, lenF))
}

// prefersScalars compares the two, where blocks cost so much more.
func (r *Ring[T]) prefersScalars(n, lenF int, more float64) bool {
	return n <= backend.MaxLanes+4 || shortDivisionCost(n, lenF) <= r.blockDivisionCost(n, lenF)+more
}

// divideDirectly sets q to the first terms of a/f by their recurrence, for any words,
// at least as many as either has. It may overlap f.
func (r *Ring[T]) divideDirectly(q, a, f []T) {
	if r.prefersScalars(len(q), len(f), 0) {
		r.divideShort(q, a, f)
	} else {
		r.divideByBlocks(q, a, f)
	}
}

// newtonStart returns the power of two from which a step of Newton's, of so many
// windows, doubles the terms sooner than a recurrence does.
func (r *Ring[T]) newtonStart(windows float64, directCost func(n, lenF int) float64) int {
	m := 32
	if r.slowFilter { // a step by schoolbook has as many products, and they are no faster
		m = 1 << intmath.Log2(shortSeries)
	}
	for m < tableLen/2 && directCost(2*m, 2*m)-directCost(m, m) < windows*(r.productCost(m)+2*windowCost) {
		m *= 2
	}
	return m
}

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
	if f = head(f, len(q)); r.prefersRecurrence(len(q), len(f)) {
		r.divideDirectly(q, head(a, len(q)), f)
		return
	}
	inverse := newReciprocal[T](len(q))
	r.divide(q, a, &operand[T]{terms: f}, &inverse)
	inverse.release()
}

// prefersRecurrence reports whether n terms of a quotient by so many are soonest done directly.
func (r *Ring[T]) prefersRecurrence(n, lenF int) bool {
	return n <= r.inverseFrom || r.directCost(n, lenF) < r.newtonCost(n, lenF)
}

// quotientCost is that of quotient, for n terms and a divisor of so many.
func (r *Ring[T]) quotientCost(n, lenF int) float64 {
	return min(r.directCost(n, min(n, lenF)), r.newtonCost(n, lenF))
}

// newtonCost is that of divide.
func (r *Ring[T]) newtonCost(n, lenF int) float64 {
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
	if terms := inverse.terms[:min(n, r.inverseFrom)]; len(terms) > len(inverse.terms) {
		r.divideDirectly(terms, r.ones[:1], head(f, len(terms)))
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
