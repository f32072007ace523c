// Package bigmul multiplies, divides, prints and parses large integers by
// number-theoretic transforms.
//
// Its functions stand in for the methods of [big.Int] at any size: they give the
// same results, but for a sign that [Exp] corrects, and leave short operands to
// math/big. Large work uses up to GOMAXPROCS goroutines. Constant time is not
// promised.
package bigmul

import (
	"math/big"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/nat"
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
	return engineFor(opts).Mul(z, x, y)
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

func mulLarge(z, x, y *big.Int) *big.Int { return standard.Mul(z, x, y) }

// isSmall reports whether every back end leaves the product to math/big.
func isSmall(x, y *big.Int) bool { return uint64(len(x.Bits()))*uint64(len(y.Bits())) < nat.SmallArea }
