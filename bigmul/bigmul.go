// Package bigmul multiplies large integers by number-theoretic transforms.
//
// Its functions stand in for [big.Int.Mul] at any size: they give the same
// results, and leave short operands to math/big. Large products use up to
// GOMAXPROCS goroutines. Constant time is not promised.
package bigmul

import (
	"math/big"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/overlap"
)

// Mul sets z to x·y and returns z, as z.Mul(x, y) does. Any of the three may be
// the same, and z's storage is reused if it suffices and holds neither operand.
//
// Time is O(n log m) for operands of n ≥ m words, and there is no size limit.
func Mul(z, x, y *big.Int) *big.Int {
	return either(z, x, y, (*big.Int).Mul, mulLarge)
}

// Sqr sets z to x² and returns z. It is Mul(z, x, x), which takes two
// transforms where other products take three.
func Sqr(z, x *big.Int) *big.Int { return either(z, x, x, (*big.Int).Mul, mulLarge) }

// MulWith is [Mul] with options, of which [conv.WithWorkers] and
// [conv.WithBackend] apply. Pass x twice for a square.
func MulWith(z, x, y *big.Int, opts ...conv.Option) *big.Int {
	if isSmall(x, y) {
		return z.Mul(x, y)
	}
	s := options.Resolve(opts)
	m := multiplier{s.Backend, s.Workers, limitsFor(s.Backend)}
	return m.mul(z, x, y)
}

// either exists so that Mul and Sqr are inlined, and add no call to the few nanoseconds
// of a small product. The compiler's budget has room for two calls only if they
// go through parameters.
func either(z, x, y *big.Int, small, large func(z, x, y *big.Int) *big.Int) *big.Int {
	if isSmall(x, y) {
		return small(z, x, y)
	}
	return large(z, x, y)
}

func mulLarge(z, x, y *big.Int) *big.Int { return MulWith(z, x, y) }

// isSmall reports whether every back end leaves the product to math/big.
func isSmall(x, y *big.Int) bool { return uint64(len(x.Bits()))*uint64(len(y.Bits())) < smallArea }

// mul deals with signs and storage.
func (m multiplier) mul(z, x, y *big.Int) *big.Int {
	long, short := ordered(x.Bits(), y.Bits())
	if len(short) == 0 || m.methodFor(long, short) == byMathBig {
		return z.Mul(x, y)
	}
	words := z.Bits()
	if all := words[:cap(words)]; overlap.Any(all, long) || overlap.Any(all, short) {
		words = nil
	}
	n := len(long) + len(short)
	if cap(words) < n {
		words = make([]big.Word, n, n+spareWords)
	}
	m.multiply(words[:n], long, short)
	negative := x.Sign() != y.Sign()
	if z.SetBits(words[:n]); negative {
		z.Neg(z)
	}
	return z
}

// spareWords lets the caller add to a new product without copying it.
const spareWords = 4
