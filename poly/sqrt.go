package poly

import (
	"fmt"
	"math/bits"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Sqrt returns the first n terms of a series g with g² = f. Of g and -g, it
// picks the one whose lowest nonzero term is smaller. The root of 0 is 0. Time
// is O(n log n).
//
// All of f counts, whatever n is: if f starts with 2k zeros, then g starts with
// k and depends on n+k terms of f.
//
// The error is [ErrNoSolution] if the lowest nonzero term of f has an odd index
// or is no square, or for p = 2 if any nonzero term has an odd index. The others
// are [conv.ErrLength] if n < 0, and [conv.ErrTooLarge].
func (r *Ring[T]) Sqrt(dst, f []T, n int) ([]T, error) {
	if err := r.checkLen(n, MaxLen); err != nil {
		return nil, err
	}
	zeros := r.leadingZeros(f)
	if err := r.checkSquare(f, zeros); err != nil {
		return nil, err
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, head(f, zeros+2*n), nil)
		return c.finish(r.narrow.Sqrt(c.Dst, c.A, n))
	}
	dst = overlap.Resize(dst, n)
	if zeros == len(f) || zeros/2 >= n {
		workers.Clear(dst)
		return dst, nil
	}
	g := dst[zeros/2:]
	var series scratch.Buffer[T]
	if r.mod.P == 2 { // g(x)² = g(x²)
		series = r.loadPadded(f[zeros:], 2*len(g))
		for i := range g {
			g[i] = series.Data[2*i]
		}
	} else {
		series = r.loadPadded(f[zeros:], len(g))
		r.sqrt(g, series.Data)
	}
	series.Release()
	workers.Clear(dst[:zeros/2])
	return dst, nil
}

// checkSquare refuses any words f, with so many leading zeros, that have no root.
func (r *Ring[T]) checkSquare(f []T, zeros int) error {
	if zeros == len(f) {
		return nil
	}
	if zeros%2 == 1 {
		return fmt.Errorf("%w: the lowest nonzero term has the index %d; a square has an even one", ErrNoSolution, zeros)
	}
	if r.mod.P == 2 {
		for i := zeros + 1; i < len(f); i += 2 {
			if f[i]&1 == 1 {
				return fmt.Errorf("%w: term %d is 1; modulo 2 a square has terms at even indices only", ErrNoSolution, i)
			}
		}
	}
	if c := r.constant(f[zeros:]); !r.isSquare(c) {
		return fmt.Errorf("%w: the lowest nonzero term, %d, is no square modulo %d; divide the series by it first", ErrNoSolution, c, r.mod.P)
	}
	return nil
}

// isSquare is Euler's criterion for a nonzero residue.
func (r *Ring[T]) isSquare(x T) bool { return x == 1 || r.mod.Pow(x, uint64(r.mod.P/2)) == 1 }

// directTerms is how many terms of a root come one by one, before Newton's method takes over.
const directTerms = 32

// sqrt sets g to the root of f, for odd p and at least one term of both.
// Newton's step adds (f - g²)/2g.
func (r *Ring[T]) sqrt(g, f []T) {
	n, half := len(g), r.mod.Twiddle(r.mod.P/2+1)
	g[0] = r.scalarSqrt(f[0])
	inverse, buffer := newReciprocal[T]((n+1)/2), scratch.Get[T](n/2)
	factor := r.mod.Twiddle(r.mod.Halve(r.invert(g[0]), 1))
	for k := 1; k < min(n, directTerms); k++ {
		g[k] = factor.Times(r.mod.Sub(f[k], r.ops.Term(g[:k], g[:k], k)), r.mod.P)
	}
	var known operand[T]
	for m := directTerms; m < n; m *= 2 {
		next := head(g[m:], m)
		residual := buffer.Data[:len(next)]
		known.reset(g[:m])
		r.beyond(residual, m, &known, &known, f[:m])
		r.ops.Sub(residual, f[m:], residual)
		r.ops.Scale(residual, residual, half)
		r.divide(next, residual, &known, &inverse)
	}
	known.release()
	inverse.release()
	buffer.Release()
}

// scalarSqrt returns the smaller root of a nonzero square, by the method of
// Tonelli and Shanks.
func (r *Ring[T]) scalarSqrt(x T) T {
	if x == 1 {
		return 1
	}
	m, nonSquare := r.mod, T(2)
	for r.isSquare(nonSquare) {
		nonSquare++
	}
	twos := bits.TrailingZeros64(uint64(m.P - 1))
	odd := uint64(m.P-1) >> twos
	// Throughout, root² = x·excess, unit has order 2^twos and excess a lower one.
	root, excess, unit := m.Pow(x, odd/2+1), m.Pow(x, odd), m.Pow(nonSquare, odd)
	for ; excess != 1; twos-- {
		square := m.Mul(unit, unit)
		if m.Pow(excess, 1<<(twos-2)) != 1 {
			root, excess = m.Mul(root, unit), m.Mul(excess, square)
		}
		unit = square
	}
	return min(root, m.P-root)
}
