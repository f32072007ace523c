package poly

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Indices, factorials, powers and inverses, by vector operations.

// count sets dst[i] = first + i.
func (r *Ring[T]) count(dst []T, first int) {
	r.ops.ScaleAdd(head(dst, tableLen), r.ones[:], r.indices[:], r.mod.Factor(T(first)))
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

// inversesBelow returns a table of 1/i for 0 < i < n ≤ p, which callers only read.
func (r *Ring[T]) inversesBelow(n int) []T {
	if n <= tableLen {
		return r.inverses[:]
	}
	log := intmath.Log2(intmath.CeilPow2(n))
	return *r.moreInverses.Get(log, func() *[]T { return r.newInverses(int(min(1<<log, uint64(r.mod.P)))) })
}

func (r *Ring[T]) newInverses(n int) *[]T {
	table, indices := scratch.Own[T](n).Data, scratch.Get[T](min(n, workers.Step))
	for lo := 1; lo < n; lo += workers.Step {
		part := head(table[lo:], workers.Step)
		r.count(indices.Data[:len(part)], lo)
		r.invertEach(part, indices.Data)
	}
	indices.Release()
	return &table
}

// factorials sets dst[i] = i!, for 1 to p terms, and overwrites as many of spare.
// It doubles runs of factors, as a parallel scan does, until they are so long
// that the chain from one run to the next is a product of vectors.
func (r *Ring[T]) factorials(dst, spare []T) {
	const run = 64 // a power of four, so that the runs end up in dst
	r.count(dst, 0)
	dst[0] = 1
	for width := 1; width < run; width *= 2 {
		copy(spare, head(dst, width))
		r.ops.Mul(tail(spare, width), tail(dst, width), dst)
		dst, spare = spare, dst
	}
	for lo := run; lo < len(dst); lo += run {
		r.ops.Mul(head(dst[lo:], run), dst[lo:], dst[lo-run:])
	}
}

// powers sets dst[i] = c^i, for at least one term.
func (r *Ring[T]) powers(dst []T, c T) {
	dst[0] = 1
	for n := 1; n < len(dst); n, c = 2*n, r.mod.Mul(c, c) {
		r.ops.Scale(head(dst[n:], n), dst, r.mod.Twiddle(c))
	}
}

// invert returns 1/x for a nonzero residue.
func (r *Ring[T]) invert(x T) T { return T(r.scalars.invert(uint64(x))) }

// invertEach sets dst[i] = 1/x[i], for at least one term. As 1/a = b/(ab), it
// pairs the two halves and inverts their products: three vector products a term.
func (r *Ring[T]) invertEach(dst, x []T) {
	if len(dst) <= fewInverses {
		r.invertInTurn(dst, x)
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

// fewInverses is the most terms that invertEach takes without vectors.
const fewInverses = 8

// invertInTurn is invertEach by the products of the first terms.
func (r *Ring[T]) invertInTurn(dst, x []T) {
	dst[0] = x[0]
	for i := 1; i < len(dst); i++ {
		dst[i] = r.mod.Mul(dst[i-1], x[i])
	}
	inverse := r.invert(dst[len(dst)-1])
	for i := len(dst) - 1; i > 0; i-- {
		dst[i], inverse = r.mod.Mul(inverse, dst[i-1]), r.mod.Mul(inverse, x[i])
	}
	dst[0] = inverse
}
