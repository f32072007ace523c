package poly

import (
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// EvalGeometric returns f at the n points first·ratio^i, for i from 0, which may
// repeat. Time is O(m log m) for m = n + len(f).
//
// The errors are [conv.ErrLength] if n < 0, and [conv.ErrTooLarge].
func (r *Ring[T]) EvalGeometric(dst, f []T, first, ratio T, n int) ([]T, error) {
	if err := r.checkLen(n, MaxLen); err != nil {
		return nil, err
	}
	if err := r.checkLen(len(f), MaxLen); err != nil {
		return nil, err
	}
	if n == 0 {
		return dst[:0], nil
	}
	f, first, ratio = r.trim(f), r.mod.Reduce(first), r.mod.Reduce(ratio)
	if r.prefersNarrow(max(len(f), n)) {
		c := r.narrowed(dst, n, f, nil)
		return c.finish(r.narrow.EvalGeometric(c.Dst, c.A, uint32(first), uint32(ratio), n))
	}
	if len(f) == 0 || ratio == 0 {
		value, constant := r.Eval(f, first), r.constant(f)
		dst = overlap.Resize(dst, n)
		for i := range dst {
			dst[i], value = value, constant
		}
		return dst, nil
	}
	const passes = 6 // to make the points, and to take them in and out of tables
	if passes*r.ops.PointwiseCost(n)+min(r.powersCost(n, len(f)), float64(n)*r.evalCost(len(f))) < r.chirpCost(n, len(f)) {
		points := scratch.Get[T](n)
		defer points.Release()
		r.powers(points.Data, ratio)
		r.ops.Scale(points.Data, points.Data, r.mod.Twiddle(first))
		return r.EvalMany(dst, f, points.Data)
	}

	// With C(k) = k(k-1)/2, i·j is C(i+j) - C(i) - C(j), which makes it a product.
	m := len(f)
	terms, inverse, chirp := r.load(f), scratch.Get[T](max(n, m)), scratch.Get[T](n+m-1)
	r.powers(chirp.Data[:m], first)
	r.chirp(inverse.Data, r.invert(ratio))
	r.ops.Mul(chirp.Data[:m], chirp.Data, inverse.Data)
	r.ops.Mul(chirp.Data[:m], chirp.Data, terms.Data)
	workers.Reverse(terms.Data, chirp.Data[:m])
	r.chirp(chirp.Data, ratio)
	dst = overlap.Resize(dst, n)
	r.window(dst, m-1, chirp.Data, terms.Data)
	r.ops.Mul(dst, dst, inverse.Data)
	terms.Release()
	inverse.Release()
	chirp.Release()
	return dst, nil
}

// chirpCost is that of a product for so many points and terms, with its chirps.
func (r *Ring[T]) chirpCost(points, terms int) float64 {
	const calls = 100 // that the chirps and the inverse of the ratio come to
	return r.ops.LinearCost(points, terms) + 4*generalFactor*r.ops.PointwiseCost(points+terms) + calls*r.ops.PointwiseCost(0)
}

// chirp sets dst[k] = c^C(k), for at least one term. It doubles the known terms:
// C(n+k) is C(n) + C(k) + n·k.
func (r *Ring[T]) chirp(dst []T, c T) {
	dst[0] = 1
	for n, atN := 1, T(1); n < len(dst); n *= 2 { // c is raised to n
		next := head(dst[n:], n)
		r.powers(next, c)
		r.ops.Mul(next, next, dst)
		r.ops.Scale(next, next, r.mod.Twiddle(atN))
		atN, c = r.mod.Mul(r.mod.Mul(atN, atN), r.mod.Pow(c, uint64(n))), r.mod.Mul(c, c)
	}
}
