package poly

import (
	"fmt"
	"slices"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Thresholds of evaluation.
const (
	// shortHorner is the most terms to evaluate without vectors.
	shortHorner = 32
	// fewPoints is the most points to take one by one, and fewTerms the most
	// terms to take one by one, for each prime of a transform.
	fewPoints = 20
	fewTerms  = 384
	// widestFold is the longest remainder that Eval keeps in the cache.
	widestFold = 1024
)

// Eval returns f(x), which is 0 if f is empty. Time is O(len(f)).
func (r *Ring[T]) Eval(f []T, x T) T {
	m := r.mod
	x = m.Reduce(x)
	if len(f) <= shortHorner {
		var value T
		factor := m.Twiddle(x)
		for _, term := range slices.Backward(f) {
			value = m.Add(factor.Times(value, m.P), m.Reduce(term))
		}
		return value
	}
	// The remainder by t^width - x^width has the same value.
	width := min(intmath.CeilPow2(len(f))/4, 1<<(intmath.Log2(len(f))/2+2), widestFold)
	rest, stride, power := r.load(f[:width]), m.Pow(x, uint64(width)), T(1)
	for block := range slices.Chunk(f[width:], width) {
		power = m.Mul(power, stride)
		r.ops.ScaleAdd(rest.Data[:len(block)], block, rest.Data, m.Twiddle(power))
	}
	value := r.Eval(rest.Data, x)
	rest.Release()
	return value
}

// EvalMany returns f(x) for each x of xs, which may repeat. Time is O(n log² n)
// for n terms and points. The error is [conv.ErrTooLarge], for more than
// [MaxLen] of either.
func (r *Ring[T]) EvalMany(dst, f, xs []T) ([]T, error) {
	if err := checkLen(max(len(f), len(xs)), MaxLen); err != nil {
		return nil, err
	}
	f = r.trim(f)
	terms, points := r.load(f), r.load(xs)
	dst = overlap.Resize(dst, len(xs))
	switch primes := r.domain(intmath.CeilPow2(len(f) + 1)).Primes(); {
	case len(f) <= fewTerms*primes && len(xs) >= 8+len(f)/32: // enough points to pay for two calls a term
		r.evalByPowers(dst, terms.Data, points.Data)
	case len(xs) <= fewPoints*primes:
		for i, x := range points.Data {
			dst[i] = r.Eval(terms.Data, x)
		}
	default:
		// A tree of more points than f has terms would only add levels.
		slices.Reverse(terms.Data)
		group := min(intmath.CeilPow2(len(f)), MaxPoints)
		for lo := 0; lo < len(xs); lo += group {
			t := r.newSubproducts(head(points.Data[lo:], group))
			t.evaluate(head(dst[lo:], group), terms.Data)
			t.release()
		}
	}
	terms.Release()
	points.Release()
	return dst, nil
}

// evalByPowers adds up the terms one by one, for many points at a time.
func (r *Ring[T]) evalByPowers(dst, f, xs []T) {
	for lo := 0; lo < len(xs); lo += tableLen {
		t := newTile[T](min(tableLen, len(xs)-lo), 3)
		x, power, values := t.row(0), t.row(1), t.row(2)
		copy(x, xs[lo:])
		copy(power, r.ones[:])
		for _, term := range f {
			r.ops.ScaleAdd(values, power, values, r.mod.Twiddle(term))
			r.ops.Mul(power, power, x)
		}
		copy(dst[lo:], values)
		t.Release()
	}
}

// Interpolate returns the one f of len(xs) terms with f(xs[i]) = ys[i] for every
// i; its highest terms may be 0. Time is O(n log² n) and memory O(n log n).
//
// The errors are [ErrRepeatedPoint] if two of xs are equal modulo p,
// [conv.ErrLength] if the lengths differ, and [conv.ErrTooLarge] for more than
// [MaxPoints].
func (r *Ring[T]) Interpolate(dst, xs, ys []T) ([]T, error) {
	n := len(xs)
	if len(ys) != n {
		return nil, fmt.Errorf("%w: %d points and %d values; give as many of each", conv.ErrLength, n, len(ys))
	}
	if err := checkLen(n, MaxPoints); err != nil {
		return nil, err
	}
	if n == 0 {
		return dst[:0], nil
	}
	// Lagrange: f is the sum of ys[i]/M'(xs[i]) times M/(x - xs[i]), where M is
	// the product of every x - xs[i]. The root of the tree is M backwards.
	t, buffer := r.newSubproducts(xs), scratch.Get[T](2*n)
	defer t.release()
	defer buffer.Release()
	work, slopes := buffer.Data[:n], buffer.Data[n:]
	r.count(work, 1)
	slices.Reverse(work)
	r.ops.Mul(work, work, t.root())
	t.evaluate(slopes, work)
	if i := slices.Index(slopes, 0); i >= 0 {
		x := t.points[i]
		return nil, fmt.Errorf("%w: xs[%d] and xs[%d] are both %d modulo %d; drop one",
			ErrRepeatedPoint, i, i+1+slices.Index(t.points[i+1:], x), x, r.mod.P)
	}
	r.invertEach(work, slopes)
	r.ops.Reduce(slopes, ys)
	r.ops.Mul(work, work, slopes)
	t.combine(work)
	dst = overlap.Resize(dst, n)
	workers.Reverse(dst, work)
	return dst, nil
}
