package bigmul

import (
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/conv"
)

// leafWords is how long a product may grow one factor at a time.
const leafWords = 32

// MulRange sets z to the product of the integers from a to b, inclusive, and returns
// z, as z.MulRange(a, b) does. An empty range gives 1. Of the options,
// [conv.WithWorkers] and [conv.WithBackend] apply.
//
// Time is O(n log² n) for a result of n words.
func MulRange(z *big.Int, a, b int64, opts ...conv.Option) *big.Int {
	switch {
	case a > b:
		return z.SetInt64(1)
	case a <= 0 && b >= 0:
		return z.SetInt64(0)
	case a == b:
		return z.SetInt64(a)
	case a > 0:
		return engineFor(opts).mulRange(z, uint64(a), uint64(b))
	}
	if engineFor(opts).mulRange(z, -uint64(b), -uint64(a)); (b-a)%2 == 0 {
		z.Neg(z)
	}
	return z
}

// mulRange takes 1 ≤ a ≤ b ≤ 2^63.
func (e engine) mulRange(z *big.Int, a, b uint64) *big.Int {
	const manyFactors = 1 << 26 // enough for any number of goroutines
	words := int(min(b-a+1, manyFactors) * uint64(bits.Len64(b)) / bits.UintSize)
	if words > leafWords {
		var halves [2]big.Int
		e, ends := e.forTree(words), [3]uint64{a, a + (b-a)/2 + 1, b + 1}
		e.both(words/2, words/2, func(e engine, i int) { e.mulRange(&halves[i], ends[i], ends[i+1]-1) })
		return e.Mul(z, &halves[0], &halves[1])
	}
	var factor big.Int
	z.SetInt64(1)
	for a <= b {
		run := a // as many factors as fit 64 bits
		for a++; a <= b && bits.Len64(run)+bits.Len64(a) <= 64; a++ {
			run *= a
		}
		z.Mul(z, factor.SetUint64(run))
	}
	return z
}

// Product sets z to the product of the factors, or to 1 if there are none, and returns
// z. That may be one of them. Of the options, [conv.WithWorkers] and
// [conv.WithBackend] apply.
//
// Time is O(n log n log k) for k factors of n words in all, however uneven they are.
func Product(z *big.Int, factors []*big.Int, opts ...conv.Option) *big.Int {
	words, aliased := 0, false
	for _, x := range factors {
		if len(x.Bits()) == 0 {
			return z.SetInt64(0)
		}
		words, aliased = words+len(x.Bits()), aliased || x == z
	}
	if aliased {
		return z.Set(engineFor(opts).product(new(big.Int), factors, words))
	}
	return engineFor(opts).product(z, factors, words)
}

// product cuts the factors, which have so many words, where half of those lie on
// either side. z is none of them.
func (e engine) product(z *big.Int, factors []*big.Int, words int) *big.Int {
	switch {
	case len(factors) == 0:
		return z.SetInt64(1)
	case len(factors) == 2:
		return e.Mul(z, factors[0], factors[1])
	case len(factors) == 1 || words <= leafWords:
		z.Set(factors[0])
		for _, x := range factors[1:] {
			z.Mul(z, x)
		}
		return z
	}
	cut, before := 1, len(factors[0].Bits())
	for ; cut < len(factors)-1 && 2*before+len(factors[cut].Bits()) <= words; cut++ {
		before += len(factors[cut].Bits())
	}
	var halves [2]big.Int
	parts, lengths := [2][]*big.Int{factors[:cut], factors[cut:]}, [2]int{before, words - before}
	e.forTree(words).both(lengths[0], lengths[1], func(e engine, i int) { e.product(&halves[i], parts[i], lengths[i]) })
	return e.Mul(z, &halves[0], &halves[1])
}
