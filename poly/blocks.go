package poly

import (
	"math"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Between scalar code and Newton's method, a recurrence goes a block of terms at a
// time. One call of the filter kernel gives what the earlier terms add to a block.
// That needs an odd p.

// blockLen is a whole number of vectors.
func (r *Ring[T]) blockLen() int { return max(r.ops.Kernels.Lanes, 8) }

// blocks returns how many hold n terms.
func (r *Ring[T]) blocks(n int) float64 { return float64((n-1)>>intmath.Log2(r.blockLen()) + 1) }

// blocksCost is that of the filter for each block of n terms, by a series of so many.
func (r *Ring[T]) blocksCost(n, lenF int) float64 {
	if r.mod.P == 2 || r.slowFilter && min(n, lenF) <= shortSeries {
		return math.Inf(1)
	}
	return 2*windowCost + r.blocks(n)*r.ops.FilterCost(r.blockLen(), meanTerms(n, lenF))
}

// meanTerms returns how many terms of f go into one of the n of a recurrence.
func meanTerms(n, lenF int) float64 {
	terms := float64(min(lenF, n))
	return terms - terms*terms/float64(2*n)
}

// loadInto sets dst to any words times a factor, and then zeros.
func (r *Ring[T]) loadInto(dst, words []T, factor T) {
	workers.Clear(dst[len(words):])
	r.ops.Scale(dst[:len(words)], words, r.mod.Twiddle(factor))
}

// divideByBlocks is divideDirectly for at least a block of terms. What the earlier
// terms leave of a block of a, times the start of 1/f, is that block of q.
func (r *Ring[T]) divideByBlocks(q, a, f []T) {
	k, block, radix := r.ops.Kernels, r.blockLen(), r.ops.Radix.W
	n, reach := intmath.RoundUp(len(q), block), intmath.RoundUp(max(len(f)-1, 1), block)
	buffer := scratch.Get[T](n + reach + 4*block)
	terms, negated, rest := buffer.Data[:n], buffer.Data[n:][:reach+block], buffer.Data[n+reach+block:]
	inverse, left := rest[:2*block], rest[2*block:]
	r.loadInto(terms, a, 1)
	r.loadInto(negated, f, r.mod.P-radix)
	clear(inverse[:block])
	r.divideShort(inverse[block:], []T{radix}, head(f, block))

	copy(left, terms)
	for m := 0; m < n; m += block {
		if m%workers.Step == 0 {
			workers.Checkpoint()
		}
		if known := min(m, reach); known > 0 {
			k.Filter(left, negated[:known+block], terms[m-known:m], r.mod)
			if m < len(a) {
				k.Add(left, left, terms[m:m+block], r.mod)
			}
		}
		k.Filter(terms[m:m+block], inverse, left, r.mod)
	}
	workers.Copy(q, terms)
	buffer.Release()
}

// expByBlocks is expDirectly for more than a block of terms.
func (r *Ring[T]) expByBlocks(g, f []T) {
	block := r.blockLen()
	n := intmath.RoundUp(len(g), block)
	buffer := scratch.Get[T](2*n + block)
	df, terms, taps := buffer.Data[:n], buffer.Data[n:2*n], buffer.Data[2*n:]
	r.derivativeTaps(taps[:block-1], f)
	r.loadInto(df, f, r.ops.Radix.W)
	r.ops.Mul(df, df, r.indices[:])
	clear(terms[:block])
	for m := 0; m < len(g); m += block {
		if m > 0 {
			r.ops.Kernels.Filter(terms[m:m+block], df[:m+block], terms[:m], r.mod)
		}
		r.finishExp(terms[m:min(m+block, len(g))], m, taps[:block-1])
	}
	copy(g, terms)
	buffer.Release()
}
