package poly

import (
	"fmt"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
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
		workers.Reverse(q, quotient.Data)
		known.release()
		divisor.Release()
		quotient.Release()
		taken.Release()
	}
	workers.Reverse(rem, left)
	dividend.Release()
	return q, r.trim(rem), nil
}
