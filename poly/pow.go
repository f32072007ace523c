package poly

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Pow returns the first n terms of f^e, for any f, leading zeros included. f^0
// is 1, for f = 0 too. Time is O(n log n), times log p if n > p.
//
// The errors are [conv.ErrLength] if n < 0, and [conv.ErrTooLarge].
func (r *Ring[T]) Pow(dst, f []T, e uint64, n int) ([]T, error) {
	if err := r.checkLen(n, MaxLen); err != nil {
		return nil, err
	}
	if r.prefersNarrow(n) {
		c := r.narrowed(dst, n, head(f, n), nil)
		return c.finish(r.narrow.Pow(c.Dst, c.A, e, n))
	}
	if e == 0 {
		f = r.ones[:1]
	}
	dst, f = overlap.Resize(dst, n), head(f, n)
	zeros := r.leadingZeros(f)
	overflow, shift := bits.Mul64(uint64(zeros), e)
	if zeros == len(f) || overflow != 0 || shift >= uint64(n) {
		workers.Clear(dst)
		return dst, nil
	}
	g := dst[shift:]
	series := r.load(r.trim(head(f[zeros:], len(g))))
	r.pow(g, series.Data, e)
	series.Release()
	workers.Clear(dst[:shift])
	return dst, nil
}

// pow sets g to f^e, for f(0) ≠ 0. It takes the exponent digit by digit in base
// p, because f(x)^p = f(x^p).
func (r *Ring[T]) pow(g, f []T, e uint64) {
	n, p := len(g), uint64(r.mod.P)
	switch f = head(f, n); {
	case len(f) == 1:
		workers.Clear(g)
		g[0] = r.mod.Pow(f[0], e)
	case e < p:
		r.powDigit(g, f, e)
	case !r.exceedsPrime(n): // f(x^p) is a constant
		r.powDigit(g, f, e%p)
		r.ops.Scale(g, g, r.mod.Twiddle(r.mod.Pow(f[0], e/p)))
	default:
		low, high, inner := scratch.Get[T](n), scratch.Get[T](n), g[:(n-1)/int(p)+1]
		r.pow(inner, f, e/p)
		workers.Clear(high.Data)
		for i, x := range inner {
			high.Data[i*int(p)] = x
		}
		r.powDigit(low.Data, f, e%p)
		r.window(g, 0, r.trim(low.Data), r.trim(high.Data))
		low.Release()
		high.Release()
	}
}

// logExpCost is about how many products a logarithm and an exponential cost.
const logExpCost = 5

// powDigit is pow for e < p.
func (r *Ring[T]) powDigit(g, f []T, e uint64) {
	n, products := len(g), bits.Len64(e)+bits.OnesCount64(e)-2
	// If the whole power is not far longer than g, only its last products count.
	if products <= logExpCost || uint64(len(f)-1) <= uint64(2*n)/e || r.exceedsPrime(n) {
		r.powBySquaring(g, f, e)
		return
	}
	exponent := scratch.Get[T](n)
	r.log(exponent.Data, f)
	r.ops.Scale(exponent.Data, exponent.Data, r.mod.Twiddle(T(e)))
	r.exp(g, exponent.Data)
	r.ops.Scale(g, g, r.mod.Twiddle(r.mod.Pow(f[0], e)))
	exponent.Release()
}

func (r *Ring[T]) powBySquaring(g, f []T, e uint64) {
	buffer := scratch.Get[T](len(g))
	base, power, spare := operand[T]{terms: f}, g[:1], buffer.Data
	power[0] = 1
	times := func(factor *operand[T]) {
		next := spare[:min(len(power)+len(factor.terms)-1, len(g))]
		r.windowOf(next, 0, &operand[T]{terms: power}, factor)
		power, spare = next, power
	}
	for bit := bits.Len64(e) - 1; bit >= 0; bit-- {
		itself := operand[T]{terms: power}
		times(&itself)
		itself.release()
		if e>>bit&1 == 1 {
			times(&base)
		}
	}
	if !overlap.Any(g, power) {
		workers.Copy(g, power)
	}
	workers.Clear(g[len(power):])
	base.release()
	buffer.Release()
}
