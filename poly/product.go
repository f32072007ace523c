package poly

import (
	"fmt"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Mul returns a·b: len(a)+len(b)-1 terms, or none if either is empty. Time is
// O(n log n) for n terms. The error is [conv.ErrTooLarge].
func (r *Ring[T]) Mul(dst, a, b []T) ([]T, error) {
	r.mustBeMade()
	if n := len(a) + len(b) - 1; min(len(a), len(b)) > 0 && uint(n) <= uint(min(cap(dst), conv.MaxLen)) &&
		!overlap.Any(dst[:n], a) && !overlap.Any(dst[:n], b) { // the usual call, whose checks would show
		r.ops.Linear(dst[:n], a, b, r.workers)
		return dst[:n], nil
	}
	return r.Product(dst, a, b)
}

// Product returns the product of all the factors: one term more than the sum of
// len(f)-1, or none if a factor is empty. The product of no factors is 1. Time
// is O(n log n log k) for n terms and k factors. The error is [conv.ErrTooLarge].
func (r *Ring[T]) Product(dst []T, factors ...[]T) ([]T, error) {
	r.mustBeMade()
	terms := productLen(factors)
	if terms > conv.MaxLen {
		return nil, fmt.Errorf("%w: the product has %d; keep it to at most %d", conv.ErrTooLarge, terms, conv.MaxLen)
	}
	if dst = overlap.Resize(dst, int(terms)); terms == 0 {
		return dst, nil
	}
	for _, f := range factors {
		if overlap.Any(dst, f) {
			var out overlap.Output[T]
			r.multiplyAll(out.Apart(dst, f, nil), factors)
			return out.Finish(), nil
		}
	}
	r.multiplyAll(dst, factors)
	return dst, nil
}

func productLen[T any](factors [][]T) uint64 {
	terms := uint64(1)
	for _, f := range factors {
		if len(f) == 0 {
			return 0
		}
		terms += uint64(len(f) - 1)
	}
	return terms
}

// multiplyAll sets dst to the product of factors of any words, none empty.
func (r *Ring[T]) multiplyAll(dst []T, factors [][]T) {
	switch len(factors) {
	case 0:
		dst[0] = 1
	case 1:
		r.ops.Reduce(dst, factors[0])
	case 2:
		r.ops.Linear(dst, factors[0], factors[1], r.workers)
	default:
		split, lenLeft := balance(factors, len(dst))
		halves := scratch.Get[T](len(dst) + 1)
		left, right := halves.Data[:lenLeft], halves.Data[lenLeft:]
		r.multiplyAll(left, factors[:split])
		r.multiplyAll(right, factors[split:])
		r.multiply(dst, left, right)
		halves.Release()
	}
}

// multiply sets dst to a·b. Unlike Linear, a window does not double its size for a
// short product of 2^k+1 terms.
func (r *Ring[T]) multiply(dst, a, b []T) {
	switch {
	case product.IsTiny(len(a), len(b)): // so short that choosing a method would show
		product.Tiny(dst, a, b, r.mod.P)
	case r.prefersNarrow(len(dst)):
		c := r.narrowed(nil, len(dst), a, b)
		r.narrow.window(c.Dst, 0, c.A, c.B)
		c.Finish(dst)
	default:
		r.window(dst, 0, a, b)
	}
}

// balance splits the factors of a product of n terms where both sides hold about
// as many words. It also returns the length of the product on the left.
func balance[T any](factors [][]T, n int) (split, lenLeft int) {
	all, words := n-1+len(factors), len(factors[0])
	for split = 1; split < len(factors)-1 && 2*words+len(factors[split]) <= all; split++ {
		words += len(factors[split])
	}
	return split, words - split + 1
}
