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
	long, short := ordered(x.Bits(), y.Bits())
	switch {
	case len(short) == 1 && len(long) <= tinyWords:
		return setSigned(z, timesWord(z.Bits(), long, short[0]), x.Sign() != y.Sign())
	case isSmall(x, y):
		return z.Mul(x, y)
	}
	return MulWith(z, x, y)
}

// Sqr sets z to x² and returns z. It is Mul(z, x, x), which takes two
// transforms where other products take three.
func Sqr(z, x *big.Int) *big.Int { return Mul(z, x, x) }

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
	words = resize(words, len(long)+len(short))
	m.multiply(words, long, short)
	return setSigned(z, words, x.Sign() != y.Sign())
}

// timesWord returns x·y, in dst if that suffices. dst may be x.
func timesWord(dst, x []big.Word, y big.Word) []big.Word {
	dst = resize(dst, len(x)+1)
	var carry big.Word
	for i, word := range x {
		carry, dst[i] = mulAdd(word, y, carry, 0)
	}
	dst[len(x)] = carry
	return dst
}

// resize returns n words. New storage has a few more, so that the caller can add
// to a product without copying it.
func resize(words []big.Word, n int) []big.Word {
	if cap(words) < n {
		return make([]big.Word, n, n+4)
	}
	return words[:n]
}

func setSigned(z *big.Int, words []big.Word, negative bool) *big.Int {
	if z.SetBits(words); negative {
		z.Neg(z)
	}
	return z
}
