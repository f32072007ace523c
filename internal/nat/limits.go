package nat

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
)

// limits holds the lengths, in words, at which the method changes.
type limits struct {
	// The vector schoolbook takes over from math/big, and transforms from both.
	schoolbook, transform Crossover
	// piece is the least length of the pieces of a lopsided product.
	piece int
	// longest is the longest product that one transform gives.
	longest int
	// largestTerm, just under the product of three primes, bounds the terms of a
	// convolution of limbs.
	largestTerm float64
}

// A Crossover is where one method overtakes another, for two lengths in words.
type Crossover struct {
	// The shorter must be Balanced if the other is as long, and ever less, down
	// to Lopsided, as the other grows.
	Balanced, Lopsided int
	// Square stands in for both when a number is multiplied by itself.
	Square int
}

// never is a crossover that nothing passes.
var never = Crossover{math.MaxInt32, math.MaxInt32, math.MaxInt32}

// Passed reports whether two lengths, the longer first, lie past the crossover.
func (c *Crossover) Passed(long, short int) bool {
	// The threshold is Lopsided + (Balanced - Lopsided)·short/long.
	return short >= c.Lopsided && int64(short-c.Lopsided)*int64(long) >= int64(c.Balanced-c.Lopsided)*int64(short)
}

func (c *Crossover) passedBy(long, short int, square bool) bool {
	if square {
		return short >= c.Square
	}
	return c.Passed(long, short)
}

// Cost returns very roughly how many nanoseconds a product of so many words takes.
func (l *limits) Cost(x, y float64) float64 {
	long, short, perProduct := max(x, y), min(x, y), 0.45
	direct := long * short
	switch vectors := short >= float64(l.schoolbook.Lopsided); {
	case vectors && l.schoolbook.Square == never.Square: // they are not twice as fast as math/big
		perProduct = 0.3
	case vectors:
		perProduct = 0.15
	case short > karatsubaWords:
		direct *= math.Pow(karatsubaWords/short, 2-math.Log2(3))
	}
	// At their crossover, transforms cost what the products of words do.
	crossover := float64(l.transform.Lopsided)
	transformed := (long + short) * crossover * math.Log2(short+1) / math.Log2(crossover+2) / 2
	return perProduct * min(direct, transformed)
}

// karatsubaWords is where math/big changes to Karatsuba's method.
const karatsubaWords = 40

// SmallArea is a number of products of words below which every back end uses math/big.
const SmallArea = 1 << 8

func newLimits(schoolbook, transform Crossover) *limits {
	// Limbs may be a sixteenth shorter than words, and there are as many more.
	l := &limits{schoolbook: schoolbook, transform: transform, piece: 1 << 14, longest: backend.MaxLen / 16 * 15, largestTerm: 0x1p150 * 0.9998}
	if bits.UintSize == 32 {
		l.largestTerm = 0x1p89
	}
	return l
}

// These are what BenchmarkCrossover finds on amd64, with a margin for other
// processors. Those for NEON and the 32-bit targets are cautious estimates; on
// two lanes the schoolbook takes more instructions than math/big.
var limitsByBackend = ByBackend[*limits]{
	IFMA:     newLimits(Crossover{20, 7, 20}, Crossover{200, 100, 200}),
	AVX512:   newLimits(Crossover{28, 11, 56}, Crossover{170, 70, 160}),
	AVX2:     newLimits(Crossover{44, 12, never.Square}, Crossover{170, 70, 190}),
	NEON:     newLimits(never, Crossover{1500, 420, 1800}),
	Portable: newLimits(never, Crossover{1500, 340, 1300}),
	Narrow:   newLimits(never, Crossover{3000, 900, 4000}),
}

// ByBackend holds a value that is tuned for each back end. Narrow is for all
// 32-bit targets.
type ByBackend[V any] struct{ IFMA, AVX512, AVX2, NEON, Portable, Narrow V }

// For returns the value of a back end.
func (b *ByBackend[V]) For(set *backend.Set) V {
	if bits.UintSize == 32 {
		return b.Narrow
	}
	switch set.Name {
	case "avx512ifma":
		return b.IFMA
	case "avx512":
		return b.AVX512
	case "avx2":
		return b.AVX2
	case "neon":
		return b.NEON
	}
	return b.Portable
}
