package poly

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// Inv returns the first n terms of 1/f. Time is O(n log n).
//
// The errors are [ErrConstantTerm] if f(0) = 0, [conv.ErrLength] if n < 0, and
// [conv.ErrTooLarge].
func (r *Ring[T]) Inv(dst, f []T, n int) ([]T, error) {
	if err := r.checkLen(n, MaxLen); err != nil {
		return nil, err
	}
	if r.constant(f) == 0 {
		return nil, fmt.Errorf("%w: 0 modulo %d has no inverse; divide the series by a power of x first", ErrConstantTerm, r.mod.P)
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, head(f, n), nil)
		return c.finish(r.narrow.Inv(c.Dst, c.A, n))
	}
	if dst = overlap.Resize(dst, n); n == 0 {
		return dst, nil
	}
	if f = r.trim(head(f, n)); r.invertsDirectly(n, len(f)) {
		r.divideDirectly(dst, r.ones[:1], f)
		return dst, nil
	}
	series, inverse := r.load(f), operand[T]{terms: dst[:0]}
	r.refine(&inverse, series.Data, n)
	inverse.release()
	series.Release()
	return dst, nil
}

// invertsDirectly is prefersRecurrence for an inverse, whose steps take fewer products.
func (r *Ring[T]) invertsDirectly(n, lenF int) bool {
	return n <= r.inverseFrom || r.directCost(n, lenF) < 0.7*r.newtonCost(n, lenF)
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
	if err := r.checkDivision(a, b); err != nil {
		return nil, nil, err
	}
	a, b = r.trim(a), r.trim(b)
	q = overlap.Resize(dstQ, max(len(a)-len(b)+1, 0))
	rem = apart(dstRem, len(a)-len(q), q, nil)
	r.divMod(q, rem, a, b)
	return q, r.trim(rem), nil
}

// divMod is DivMod for any words, which the outputs may overlap. The last of b is
// not 0, and q and rem have room for exactly their terms, with any zeros on top.
// Read backwards, q is the start of the series a/b, and rem what that leaves.
func (r *Ring[T]) divMod(q, rem, a, b []T) {
	switch short := r.isShortQuotient(len(q), len(b)); {
	case len(q) == 0:
		terms := r.load(a)
		workers.Copy(rem, terms.Data)
		terms.Release()
	case len(b) == 1:
		inverse, terms := r.mod.Twiddle(r.invert(r.constant(b))), scratch.Clone(a)
		r.ops.Scale(q, terms.Data, inverse)
		terms.Release()
	case len(a) <= shortSeries && short && r.prefersScalarRemainder(len(q), len(rem)):
		r.divModShort(q, rem, a, b)
	case r.prefersNarrow(len(a)):
		c := r.narrowed(nil, len(a), a, b)
		r.narrow.divMod(c.Dst[:len(q)], c.Dst[len(q):], c.A, c.B)
		c.Widen(q, c.Dst[:len(q)])
		c.Widen(rem, c.Dst[len(q):])
		c.Release()
	case short:
		r.divModForShortQuotient(q, rem, a, b)
	default:
		r.divModBySeries(q, rem, a, b)
	}
}

// isShortQuotient reports whether n terms of a quotient by so many take less time in
// scalar code than the operands would to be reversed for vectors.
func (r *Ring[T]) isShortQuotient(n, lenB int) bool {
	return n <= shortSeries && r.prefersScalars(n, min(n, lenB), windowCost+float64(lenB))
}

// prefersScalarRemainder compares that with vectors, which take some calls to set up.
func (r *Ring[T]) prefersScalarRemainder(lenQ, lenRem int) bool {
	const few, calls = 16, 4
	if lenRem <= few || r.slowFilter {
		return true
	}
	w := window.Window{LenA: lenRem, LenB: min(lenQ, lenRem), N: lenRem}
	return scalarCost*float64(lenRem)+sumCost*w.Products() <= calls*r.ops.PointwiseCost(0)+r.ops.SchoolbookCost(w)
}

// divModForShortQuotient reverses only the terms that q depends on.
func (r *Ring[T]) divModForShortQuotient(q, rem, a, b []T) {
	buffer := scratch.Get[T](len(a) + len(q))
	left, quotient, negated := buffer.Data[:len(rem)], buffer.Data[len(rem):len(a)], buffer.Data[len(a):]
	r.divModShort(quotient, nil, a[len(rem):], tail(b, max(len(b)-len(q), 0)))
	for i, x := range quotient {
		negated[i] = r.mod.Sub(0, x)
	}
	r.ops.Schoolbook(left, 0, b[:len(rem)], head(negated, len(rem)), 1)
	r.ops.ScaleAdd(left, a, left, r.mod.One)
	workers.Copy(rem, left)
	copy(q, quotient)
	buffer.Release()
}

func (r *Ring[T]) divModBySeries(q, rem, a, b []T) {
	buffer := scratch.Get[T](2*len(a) + len(b))
	inputs, outputs := buffer.Data[:len(a)+len(b)], buffer.Data[len(a)+len(b):]
	dividend, divisor, quotient, taken := inputs[:len(a)], inputs[len(a):], outputs[:len(q)], outputs[len(q):]
	workers.Reverse(dividend, a)
	workers.Reverse(divisor, b)
	r.ops.Reduce(inputs, inputs)
	r.quotient(quotient, dividend, divisor)
	known := operand[T]{terms: quotient}
	r.beyond(taken, len(q), &operand[T]{terms: divisor}, &known, dividend[:len(q)])
	r.ops.Sub(taken, dividend[len(q):], taken)
	workers.Reverse(q, quotient)
	workers.Reverse(rem, taken)
	known.release()
	buffer.Release()
}
