package poly

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// head returns the first n terms of f, or all if it has fewer.
func head[T any](f []T, n int) []T { return f[:min(n, len(f))] }

// tail returns the terms of f from n, if it has any.
func tail[T any](f []T, n int) []T { return f[min(n, len(f)):] }

// reverse sets dst to the terms of f, last first.
func reverse[T any](dst, f []T) {
	dst = dst[:len(f)]
	for i, x := range f {
		dst[len(f)-1-i] = x
	}
}

// load borrows the residues of any words. Once the inputs of a call are loaded,
// it no longer matters what dst overlaps.
func (r *Ring[T]) load(f []T) scratch.Buffer[T] { return r.loadPadded(f, len(f)) }

// loadPadded borrows exactly n terms of the series f.
func (r *Ring[T]) loadPadded(f []T, n int) scratch.Buffer[T] {
	f, b := head(f, n), scratch.Get[T](n)
	r.ops.Reduce(b.Data[:len(f)], f)
	workers.Clear(b.Data[len(f):])
	return b
}

// loadReversed is load, last term first.
func (r *Ring[T]) loadReversed(f []T) scratch.Buffer[T] {
	b := scratch.Get[T](len(f))
	reverse(b.Data, f)
	r.ops.Reduce(b.Data, b.Data)
	return b
}

// constant returns f(0) for any words.
func (r *Ring[T]) constant(f []T) T {
	if len(f) == 0 {
		return 0
	}
	return r.mod.Reduce(f[0])
}

// trim drops the highest words for as long as they are 0 modulo p.
func (r *Ring[T]) trim(f []T) []T {
	for len(f) > 0 && r.mod.Reduce(f[len(f)-1]) == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// leadingZeros counts the lowest words that are 0 modulo p.
func (r *Ring[T]) leadingZeros(f []T) int {
	for i, x := range f {
		if r.mod.Reduce(x) != 0 {
			return i
		}
	}
	return len(f)
}

// directTerms is how many terms of a series come one by one from a recurrence,
// before Newton's method takes over.
const directTerms = 32

// term returns term k of a·b, with one reduction.
func (r *Ring[T]) term(a, b []T, k int) T {
	m := r.mod
	var high, low T
	for i, end := max(k-len(b)+1, 0), min(k+1, len(a)); i < end; i++ {
		h, l := backend.MulWide(a[i], b[k-i])
		if low += l; low < l {
			h++
		}
		high = m.Add(high, h)
	}
	return m.Add(r.radix.Times(high, m.P), m.Reduce(low))
}

// count sets dst[i] = first + i.
func (r *Ring[T]) count(dst []T, first int) {
	r.ops.ScaleAdd(head(dst, tableLen), r.ones[:], r.indices[:], r.mod.Twiddle(r.mod.Reduce(T(first))))
	for lo := tableLen; lo < len(dst); lo += tableLen {
		workers.Checkpoint()
		r.ops.Add(head(dst[lo:], tableLen), dst[lo-tableLen:], r.strides[:])
	}
}

// timesIndex sets dst[i] = f[i]·(first + i).
func (r *Ring[T]) timesIndex(dst, f []T, first int) {
	for lo := 0; lo < len(dst); lo += workers.Step {
		part := head(dst[lo:], workers.Step)
		r.count(part, first+lo)
		r.ops.Mul(part, part, f[lo:])
	}
}

// overIndex sets dst[i] = f[i]/(first + i), for indices from 1 to p-1. The
// slices may be the same.
func (r *Ring[T]) overIndex(dst, f []T, first int) {
	if first+len(dst) <= tableLen {
		r.ops.Mul(dst, f, r.inverses[first:])
		return
	}
	step := min(len(dst), workers.Step)
	indices, inverses := scratch.Get[T](step), scratch.Get[T](step)
	for lo := 0; lo < len(dst); lo += step {
		part := head(dst[lo:], step)
		r.count(indices.Data[:len(part)], first+lo)
		r.invertEach(inverses.Data[:len(part)], indices.Data)
		r.ops.Mul(part, f[lo:], inverses.Data)
	}
	indices.Release()
	inverses.Release()
}

// invert returns 1/x for a nonzero residue.
func (r *Ring[T]) invert(x T) T {
	if x == 1 {
		return 1
	}
	return r.mod.Pow(x, uint64(r.mod.P-2))
}

// invertEach sets dst[i] = 1/x[i], for at least one term. As 1/a = b/(ab), it
// pairs the two halves and inverts their products: three vector products a term.
func (r *Ring[T]) invertEach(dst, x []T) {
	if len(dst) == 1 {
		dst[0] = r.invert(x[0])
		return
	}
	// Each Montgomery factor cancels against the next, and in 32 bits those
	// products are the faster.
	mul := r.ops.Mul
	if backend.Bits[T]() == 32 && r.mod.P != 2 {
		mul = r.ops.MulMontgomery
	}
	pairs := len(dst) / 2
	upper := len(dst) - pairs
	inverses := scratch.Get[T](upper)
	dst[pairs] = x[pairs] // an odd one in the middle stays single
	mul(dst[:pairs], x, x[upper:])
	r.invertEach(inverses.Data, dst)
	dst[upper-1] = inverses.Data[upper-1]
	mul(dst[:pairs], inverses.Data, x[upper:])
	mul(dst[upper:], inverses.Data, x)
	inverses.Release()
}
