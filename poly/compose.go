package poly

import (
	"fmt"
	"math"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Compose returns the first n terms of f(g). If g(0) ≠ 0, every term of f counts.
// Any p will do. Time is O(n log² n) and memory O(n log n), after a [Ring.Shift]
// of f if g(0) ≠ 0. A linear f takes O(n).
//
// The errors are [conv.ErrLength] if n < 0, and [conv.ErrTooLarge] if n exceeds
// [MaxPoints] or len(f) exceeds [MaxLen].
func (r *Ring[T]) Compose(dst, f, g []T, n int) ([]T, error) {
	if err := r.checkLen(n, MaxPoints); err != nil {
		return nil, err
	}
	if err := r.checkLen(len(f), MaxLen); err != nil {
		return nil, err
	}
	if n == 0 {
		return dst[:0], nil
	}
	constant := r.constant(g)
	if constant == 0 {
		f = head(f, n)
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, f, head(g, n))
		return c.finish(r.narrow.Compose(c.Dst, c.A, c.B, n))
	}
	outer, inner := r.load(r.trim(f)), r.loadPadded(g, n)
	r.shift(outer.Data, constant)
	inner.Data[0] = 0
	dst = overlap.Resize(dst, n)
	r.compose(dst, outer.Data, inner.Data)
	outer.Release()
	inner.Release()
	return dst, nil
}

// shortOuter is the most terms of f for composeByBlocks.
const shortOuter = 512

// compose sets h to f(g), for g(0) = 0 and as many terms of g as h has.
func (r *Ring[T]) compose(h, f, g []T) {
	// Leave out the powers of g that start too late, and the terms that none reaches.
	f = r.trim(head(f, (len(h)-1)/r.leadingZeros(g)+1))
	degree := max(len(r.trim(g))-1, 0)
	n := int(min(int64(len(h)), int64(max(len(f)-1, 0))*int64(degree)+1))
	workers.Clear(h[n:])
	switch h, g = h[:n], g[:n]; {
	case len(f) <= 1:
		h[0] = r.constant(f)
	case len(f) == 2:
		r.ops.Scale(h, g, r.mod.Twiddle(f[1]))
		h[0] = f[0]
	case degree == 1:
		r.powers(h, g[1])
		r.ops.Mul(h, h, f)
	case len(f) <= shortOuter:
		r.composeByBlocks(h, f, g[:min(degree+1, n)])
	default:
		r.composeByHalving(h, f, g)
	}
}

func (r *Ring[T]) composeByHalving(h, f, g []T) {
	q := r.newGenerating(g)
	rows := r.lastRows(&q, f, 1, len(h))
	workers.Copy(h, rows.Data)
	rows.Release()
}

// composeByBlocks is the method of Brent and Kung, at about 2√len(f) products: each
// block of f is a combination of the first powers of g, and Horner's rule in the next
// power joins them. Powers are kept over x^k, and sums only as far as they reach h.
func (r *Ring[T]) composeByBlocks(h, f, g []T) {
	n, step := len(h), int(math.Sqrt(float64(len(f))))
	buffer := scratch.Get[T]((step + 1) * n)
	power := func(k int) []T { return buffer.Data[k*n:][:min(k*(len(g)-2)+1, n-k)] }
	factor, spare := operand[T]{terms: power(1)}, buffer.Data[:n]
	workers.Copy(power(1), g[1:])
	for k := 2; k <= step; k++ {
		r.windowOf(power(k), 0, &operand[T]{terms: power(k - 1)}, &factor)
	}
	factor.reset(power(step))
	var upper []T
	for first := (len(f) - 1) / step * step; first >= 0; first -= step {
		sum := h[:min(n-first, (len(f)-1-first)*(len(g)-1)+1)]
		workers.Clear(head(sum, step))
		r.windowOf(tail(sum, step), 0, &operand[T]{terms: upper}, &factor)
		sum[0] = f[first]
		for k := 1; k < step && first+k < len(f); k++ {
			part := head(sum[k:], len(power(k)))
			r.ops.ScaleAdd(part, power(k), part, r.mod.Twiddle(f[first+k]))
		}
		upper = spare[:len(sum)]
		workers.Copy(upper, sum)
	}
	factor.release()
	buffer.Release()
}

// Revert returns the first n terms of the series g with f(g) = x and g(0) = 0,
// for which g(f) = x too. Any p will do, but n > p takes about twice the time, and
// the memory of [Ring.Compose]. Time is O(n log² n).
//
// The errors are [ErrConstantTerm] unless f(0) = 0, [ErrNoSolution] if the next
// term is 0 too, [conv.ErrLength] if n < 0, and [conv.ErrTooLarge] if n exceeds
// [MaxPoints].
func (r *Ring[T]) Revert(dst, f []T, n int) ([]T, error) {
	if err := r.checkLen(n, MaxPoints); err != nil {
		return nil, err
	}
	if err := r.checkConstant(f, 0, "Revert needs 0, so subtract it first"); err != nil {
		return nil, err
	}
	slope := r.constant(tail(f, 1))
	if slope == 0 {
		return nil, fmt.Errorf("%w: the term of x is 0 modulo %d; only a series that has one can be reverted", ErrNoSolution, r.mod.P)
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, head(f, n), nil)
		return c.finish(r.narrow.Revert(c.Dst, c.A, n))
	}
	series := r.loadPadded(f, n)
	dst = overlap.Resize(dst, n)
	workers.Clear(dst)
	if n > 1 {
		dst[1] = r.invert(slope)
	}
	if len(r.trim(series.Data)) > 2 {
		r.revert(dst, series.Data)
	}
	series.Release()
	return dst, nil
}

// shortReversion is the most terms for which Newton's method is the faster.
const shortReversion = 200

// revert fills g, which has its first two terms and then zeros, from as many of f.
func (r *Ring[T]) revert(g, f []T) {
	switch n := len(g); {
	case n <= 2:
	case n <= shortReversion || r.exceedsPrime(n):
		r.revert(g[:n/2+1], f[:n/2+1])
		r.refineReversion(g, f, n/2+1)
	default:
		r.revertByLagrange(g, f)
	}
}

// revertByLagrange takes 3 to p terms. With N for the last index, term N of f^k
// is k/N times term N-k of (x/g)^N.
func (r *Ring[T]) revertByLagrange(g, f []T) {
	last, slope := len(g)-1, g[1]
	buffer := scratch.Get[T](2 * len(g))
	ofPowers, power := buffer.Data[:len(g)], buffer.Data[len(g):][:last]
	r.lastTerms(ofPowers, f)
	overIndex := r.inversesBelow(len(g))
	r.ops.Mul(ofPowers[1:], ofPowers[1:], overIndex[1:])
	workers.Reverse(power, ofPowers[1:])
	exponent := ofPowers[:last]
	r.log(exponent, power)
	r.ops.Scale(exponent, exponent, r.mod.Twiddle(r.mod.P-overIndex[last]))
	r.exp(g[1:], exponent)
	r.ops.Scale(g[1:], g[1:], r.mod.Twiddle(slope))
	buffer.Release()
}

// refineReversion is Newton's step from so many known terms of g to all, which are
// fewer than twice as many. It takes away (f(g) - x)/f'(g), and 1/f'(g) is g'.
func (r *Ring[T]) refineReversion(g, f []T, known int) {
	next := g[known:]
	buffer := scratch.Get[T](len(g) + len(next))
	composed, derivative := buffer.Data[:len(g)], buffer.Data[len(g):]
	r.compose(composed, f, g)
	r.timesIndex(derivative, g[1:], 1)
	r.window(next, 0, composed[known:], derivative)
	r.ops.Neg(next, next)
	buffer.Release()
}
