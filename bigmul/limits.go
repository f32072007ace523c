package bigmul

import (
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/backend"
)

// limits holds the lengths, in words, at which the method changes.
type limits struct {
	crossover
	// piece is the least length of the pieces of a lopsided product.
	piece int
	// longest is the longest product that one transform gives.
	longest int
	// largestTerm, just under the product of three primes, bounds the terms of a
	// convolution of limbs.
	largestTerm float64
}

// A crossover is where transforms overtake math/big on one back end.
type crossover struct {
	// The shorter operand must have balanced words if the other is as long, and
	// ever fewer, down to lopsided, as the other grows.
	balanced, lopsided int
	square             int
}

func (c crossover) transformWins(long, short int, square bool) bool {
	if square {
		return short >= c.square
	}
	// The threshold is lopsided + (balanced - lopsided)·short/long.
	return int64(short-c.lopsided)*int64(long) >= int64(c.balanced-c.lopsided)*int64(short)
}

// No crossover lies below smallArea products of words.
const smallArea = 1 << 12

func newLimits(c crossover) *limits {
	// Limbs may be a sixteenth shorter than words, and there are as many more.
	l := &limits{crossover: c, piece: 1 << 14, longest: conv.MaxLen / 16 * 15, largestTerm: 0x1p150 * 0.9998}
	if bits.UintSize == 32 {
		l.largestTerm = 0x1p89
	}
	return l
}

// These are what BenchmarkCrossover finds on amd64, with a margin for other
// processors. Those for NEON and the 32-bit targets are cautious estimates.
var (
	ifmaLimits     = newLimits(crossover{balanced: 80, lopsided: 22, square: 104})
	avx512Limits   = newLimits(crossover{balanced: 96, lopsided: 26, square: 124})
	avx2Limits     = newLimits(crossover{balanced: 170, lopsided: 42, square: 204})
	neonLimits     = newLimits(crossover{balanced: 1500, lopsided: 420, square: 1800})
	portableLimits = newLimits(crossover{balanced: 2000, lopsided: 520, square: 2200})
	narrowLimits   = newLimits(crossover{balanced: 3000, lopsided: 900, square: 4000})
)

func limitsFor(set *backend.Set) *limits {
	if bits.UintSize == 32 {
		return narrowLimits
	}
	switch set.Name {
	case "avx512ifma":
		return ifmaLimits
	case "avx512":
		return avx512Limits
	case "avx2":
		return avx2Limits
	case "neon":
		return neonLimits
	}
	return portableLimits
}
