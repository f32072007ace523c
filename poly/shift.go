package poly

import (
	"slices"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Shift returns the Taylor shift f(x+c): len(f) terms. Time is O(n log n) for
// n terms, and O(n log² n) if n > p. The error is [conv.ErrTooLarge].
func (r *Ring[T]) Shift(dst, f []T, c T) ([]T, error) {
	if err := r.checkLen(len(f), MaxLen); err != nil {
		return nil, err
	}
	if c = r.mod.Reduce(c); r.prefersNarrow(len(f)) {
		call := r.narrowed(dst, len(f), f, nil)
		return call.finish(r.narrow.Shift(call.Dst, call.A, uint32(c)))
	}
	terms := r.load(f)
	dst = deliver(dst, terms.Data)
	terms.Release()
	r.shift(dst, c)
	return dst, nil
}

// shortShift is the most terms to shift in quadratic time.
const shortShift = 32

// The shifts below work in place.

func (r *Ring[T]) shift(f []T, c T) {
	switch {
	case c == 0:
	case len(f) <= shortShift:
		r.shiftByHorner(f, c)
	case r.exceedsPrime(len(f)):
		r.shiftByHalves(f, c)
	default:
		r.shiftByFactorials(f, len(f), c)
	}
}

func (r *Ring[T]) shiftByHorner(f []T, c T) {
	m, factor := r.mod, r.mod.Twiddle(c)
	for top := len(f) - 2; top >= 0; top-- {
		for i := top; i < len(f)-1; i++ {
			f[i] = m.Add(f[i], factor.Times(f[i+1], m.P))
		}
	}
}

// shiftByFactorials shifts each block of n ≤ p terms on its own. By Taylor's
// theorem, k!·g[k] is the sum of (k+j)!·f[k+j] times c^j/j!.
func (r *Ring[T]) shiftByFactorials(f []T, n int, c T) {
	buffer := scratch.Get[T](4 * n)
	factorials, inverses, weights, scaled := buffer.Data[:n], buffer.Data[n:2*n], buffer.Data[2*n:3*n], buffer.Data[3*n:]
	r.factorials(factorials, scaled)
	r.invertEach(inverses, factorials)
	r.powers(weights, c)
	r.ops.Mul(weights, weights, inverses)
	slices.Reverse(weights)
	kernel := operand[T]{terms: weights}
	for block := range slices.Chunk(f, n) {
		r.ops.Mul(scaled[:len(block)], block, factorials)
		r.windowOf(block, n-1, &operand[T]{terms: scaled[:len(block)]}, &kernel)
		r.ops.Mul(block, block, inverses)
	}
	kernel.release()
	buffer.Release()
}

// shiftByHalves needs no factorial past p. It shifts blocks, and joins them in
// pairs: low + x^n·high becomes low + (x+c)^n·high.
func (r *Ring[T]) shiftByHalves(f []T, c T) {
	n := shortShift
	if r.exceedsPrime(2 * n) {
		for block := range slices.Chunk(f, n) {
			r.shiftByHorner(block, c)
		}
	} else {
		n = 1 << intmath.Log2(int(r.mod.P))
		r.shiftByFactorials(f, n, c)
	}
	linear, binomial, joined := scratch.Get[T](2), scratch.Get[T](len(f)), scratch.Get[T](len(f))
	linear.Data[0], linear.Data[1] = c, 1
	var power operand[T]
	for ; n < len(f); n *= 2 {
		power.reset(binomial.Data[:n+1])
		r.powBySquaring(power.terms, linear.Data, uint64(n))
		for lo := 0; lo+n < len(f); lo += 2 * n {
			pair := head(f[lo:], 2*n)
			r.windowOf(joined.Data[:len(pair)], 0, &operand[T]{terms: pair[n:]}, &power)
			r.ops.Add(pair[:n], pair, joined.Data)
			workers.Copy(pair[n:], joined.Data[n:])
		}
	}
	power.release()
	linear.Release()
	binomial.Release()
	joined.Release()
}
