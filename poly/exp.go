package poly

import (
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
)

// Log returns the first n terms of log f: the g with g' = f'/f and g(0) = 0.
// Time is O(n log n).
//
// The errors are [ErrConstantTerm] unless f(0) = 1, [ErrCharacteristic] if
// n > p, [conv.ErrLength] if n < 0, and [conv.ErrTooLarge].
func (r *Ring[T]) Log(dst, f []T, n int) ([]T, error) {
	if err := r.checkSeries(f, n, 1, "Log needs 1, so divide the series by its lowest term first"); err != nil {
		return nil, err
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, head(f, n), nil)
		return c.finish(r.narrow.Log(c.Dst, c.A, n))
	}
	if dst = overlap.Resize(dst, n); n > 0 {
		series := r.load(r.trim(head(f, n)))
		r.log(dst, series.Data)
		series.Release()
	}
	return dst, nil
}

// Exp returns the first n terms of exp f: the g with g' = f'·g and g(0) = 1.
// Time is O(n log n).
//
// The errors are [ErrConstantTerm] unless f(0) = 0, [ErrCharacteristic] if
// n > p, [conv.ErrLength] if n < 0, and [conv.ErrTooLarge].
func (r *Ring[T]) Exp(dst, f []T, n int) ([]T, error) {
	if err := r.checkSeries(f, n, 0, "Exp needs 0, so subtract it first"); err != nil {
		return nil, err
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, head(f, n), nil)
		return c.finish(r.narrow.Exp(c.Dst, c.A, n))
	}
	if dst = overlap.Resize(dst, n); n <= max(r.newtonFrom, 7*directTerms/4) {
		r.expShort(dst, f)
		return dst, nil
	}
	series := r.loadPadded(f, n)
	r.exp(dst, series.Data)
	series.Release()
	return dst, nil
}

// checkSeries refuses what Log or Exp cannot take.
func (r *Ring[T]) checkSeries(f []T, n int, constant T, advice string) error {
	if err := r.checkLen(n, MaxLen); err != nil {
		return err
	}
	if err := r.checkConstant(f, constant, advice); err != nil {
		return err
	}
	return r.checkCharacteristic(n)
}

// Below, D is x·d/dx, which multiplies each term by its index.

// log sets g to log(f/f(0)), for 1 to p terms, from Dg = Df/f.
func (r *Ring[T]) log(g, f []T) {
	df := scratch.Get[T](len(f))
	r.timesIndex(df.Data, f, 0)
	r.quotient(g, df.Data, f)
	r.ops.Mul(g[1:], g[1:], r.inversesBelow(len(g))[1:])
	df.Release()
}

// bestNewtonFrom compares the first of Newton's steps with the recurrence.
func (r *Ring[T]) bestNewtonFrom() int {
	const m, windows = directTerms, 5
	if windows*(r.ops.SchoolbookCost(window.Window{LenA: m, LenB: m, N: m})+windowCost) < m*(2*scalarCost+3*m/2*sumCost) {
		return m
	}
	return 2 * m
}

// exp sets g to exp f, for 1 to p terms of both.
//
// If g is right to m terms, Newton's step multiplies it by 1 + f - log g. The
// first m terms of Df, times g, are Dg + x^m·u, so those of log g from m on are
// the terms of -u/g, each over its index.
func (r *Ring[T]) exp(g, f []T) {
	if r.expShort(head(g, r.newtonFrom), f); len(g) <= r.newtonFrom {
		return
	}
	n, overIndex := len(g), r.inversesBelow(len(g))
	inverse, buffer := newReciprocal[T]((n+1)/2), scratch.Get[T](2*n)
	df, work := buffer.Data[:n], buffer.Data[n:]
	r.timesIndex(df, f, 0)
	var known operand[T]
	for m := r.newtonFrom; m < n; m *= 2 {
		next := head(g[m:], m)
		u, step := work[:len(next)], work[len(next):2*len(next)]
		known.reset(g[:m])
		r.timesIndex(step, g, 0)
		r.beyond(u, m, &operand[T]{terms: df[:m]}, &known, step)
		r.divide(step, u, &known, &inverse)
		r.ops.MulAdd(step, step, overIndex[m:], f[m:])
		r.windowOf(next, 0, &operand[T]{terms: step}, &known)
	}
	known.release()
	inverse.release()
	buffer.Release()
}
