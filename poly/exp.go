package poly

import (
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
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
	if dst, f = overlap.Resize(dst, n), r.trim(head(f, n)); r.expsDirectly(n, len(f)) {
		r.expDirectly(dst, f)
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

// blockExpCost is that of expByBlocks. That of expShort is about that of divideShort.
func (r *Ring[T]) blockExpCost(n int) float64 {
	block := r.blockLen()
	return r.blocksCost(n, n) + r.blocks(n)*shortDivisionCost(block, block)
}

// directExpCost is that of expDirectly.
func (r *Ring[T]) directExpCost(n, lenF int) float64 {
	return min(shortDivisionCost(n, lenF), r.blockExpCost(n))
}

// expsDirectly reports whether n terms are too few past expFrom to pay for a step, or
// f is so short that its recurrence beats all the steps.
func (r *Ring[T]) expsDirectly(n, lenF int) bool {
	return n <= 7*r.expFrom/4 || shortDivisionCost(n, lenF) < 2*r.newtonCost(n, n)
}

// expDirectly sets up to p terms g to those of exp f by their recurrence, for any
// words, at most as many. It may overlap f. Past tableLen terms, f must be short.
func (r *Ring[T]) expDirectly(g, f []T) {
	if n := len(g); n <= r.blockLen() || n > tableLen || shortDivisionCost(n, len(f)) <= r.blockExpCost(n) {
		r.expShort(g, f)
	} else {
		r.expByBlocks(g, f)
	}
}

// exp sets g to exp f, for 1 to p terms of both.
//
// If g is right to m terms, Newton's step multiplies it by 1 + f - log g. The
// first m terms of Df, times g, are Dg + x^m·u, so those of log g from m on are
// the terms of -u/g, each over its index.
func (r *Ring[T]) exp(g, f []T) {
	if r.expsDirectly(len(g), len(f)) {
		r.expDirectly(g, f)
		return
	}
	r.expDirectly(g[:r.expFrom], f[:r.expFrom])
	n, overIndex := len(g), r.inversesBelow(len(g))
	inverse, buffer := newReciprocal[T]((n+1)/2), scratch.Get[T](2*n)
	df, work := buffer.Data[:n], buffer.Data[n:]
	r.timesIndex(df, f, 0)
	var known operand[T]
	for m := r.expFrom; m < n; m *= 2 {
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
