package poly

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Recurrence returns a[k], for the sequence that starts with the d initial
// terms and goes on as
//
//	a[i] = c[0]·a[i-1] + c[1]·a[i-2] + ... + c[d-1]·a[i-d].
//
// For d = 0 every term is 0. Time is O(d log d log k).
//
// The errors are [conv.ErrLength] if the lengths differ, and [conv.ErrTooLarge].
func (r *Ring[T]) Recurrence(initial, c []T, k uint64) (T, error) {
	r.mustBeMade()
	d := len(c)
	if len(initial) != d {
		return 0, fmt.Errorf("%w: %d initial terms and %d coefficients; give as many of each", conv.ErrLength, len(initial), d)
	}
	if err := r.checkLen(d, MaxLen); err != nil {
		return 0, err
	}
	switch {
	case d == 0:
		return 0, nil
	case k < uint64(d):
		return r.mod.Reduce(initial[k]), nil
	case r.prefersNarrow(d):
		call := r.narrowed(nil, 0, initial, c)
		defer call.Release()
		term, err := r.narrow.Recurrence(call.A, call.B, k)
		return T(term), err
	}
	// The sequence is the series of numerator/denominator.
	start, numerator, denominator := r.load(initial), scratch.Get[T](d), scratch.Get[T](d+1)
	denominator.Data[0] = 1
	r.ops.Scale(denominator.Data[1:], c, r.mod.Twiddle(r.mod.P-1))
	r.window(numerator.Data, 0, start.Data, denominator.Data)
	start.Release()
	if r.isLowOrder(d) {
		r.shortHalvings(numerator.Data, denominator.Data, k)
	} else {
		r.halvings(numerator.Data, denominator.Data, k)
	}
	term := numerator.Data[0]
	numerator.Release()
	denominator.Release()
	return term, nil
}

// isLowOrder reports whether a halving is sooner done term by term than by four products.
func (r *Ring[T]) isLowOrder(d int) bool {
	return float64(d)*(4*scalarCost+sumCost*float64(d)) < 4*(r.productCost(d/2+1)+windowCost)
}

// shortHalvings rewrites a and b until a[0] is what term k of a/b was, for
// b(0) = 1 and len(b) = len(a)+1.
//
// This is the method of Bostan and Mori. Multiplying both by b(-x) leaves only
// even terms below, so only every other term above matters, and k halves.
func (r *Ring[T]) shortHalvings(a, b []T, k uint64) {
	buffer := scratch.Get[T](2 * len(b))
	mirrored, next := buffer.Data[:len(b)], buffer.Data[len(b):]
	halve := func(f []T, parity int) {
		for i := range f {
			next[i] = r.ops.Term(f, mirrored, 2*i+parity)
		}
		copy(f, next)
	}
	for ; k > 0; k /= 2 {
		copy(mirrored, b)
		for i := 1; i < len(b); i += 2 {
			mirrored[i] = r.mod.Sub(0, b[i])
		}
		halve(a, int(k%2))
		halve(b, 0)
	}
	buffer.Release()
}

// halvings does the same by products of half the length.
func (r *Ring[T]) halvings(a, b []T, k uint64) {
	splitA, splitB, spare := scratch.Get[T](len(a)), scratch.Get[T](len(b)), scratch.Get[T](len(b))
	var a0, a1, b0, b1 operand[T]
	parts := func(even, odd *operand[T], room, f []T) [2]*operand[T] {
		even.reset(room[:(len(f)+1)/2])
		odd.reset(room[(len(f)+1)/2 : len(f)])
		deinterleave(even.terms, odd.terms, f)
		return [2]*operand[T]{even, odd}
	}
	for ; k > 0; k /= 2 {
		above, below := parts(&a0, &a1, splitA.Data, a), parts(&b0, &b1, splitB.Data, b)
		needed := int(min(k/2, MaxLen)) + 1
		a, b = head(a, needed), head(b, needed)
		r.halve(b, spare.Data, below, below, false)
		r.halve(a, spare.Data, above, below, k%2 == 1)
	}
	b0.release()
	b1.release()
	splitA.Release()
	splitB.Release()
	spare.Release()
}

// halve sets dst to the first even terms of a·b(-x), or to the odd ones, and
// overwrites as many of spare. With y = x², it takes each as f[0](y) + x·f[1](y).
// The even terms are then a0·b0 - y·a1·b1, and the odd ones a1·b0 - a0·b1.
func (r *Ring[T]) halve(dst, spare []T, a, b [2]*operand[T], odd bool) {
	shift := 1
	if odd {
		a[0], a[1], shift = a[1], a[0], 0
	}
	r.windowOf(dst, 0, a[0], b[0])
	dst = dst[shift:]
	r.windowOf(spare[:len(dst)], 0, a[1], b[1])
	r.ops.Sub(dst, dst, spare)
}
