package nat

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/scratch"
)

// byTransform multiplies by one convolution of limbs, modulo three primes.
func (m Multiplier) byTransform(dst, long, short []big.Word) {
	if bits.UintSize == 32 {
		transformAs(m, as[uint32](dst), as[uint32](long), as[uint32](short))
	} else {
		transformAs(m, as[uint64](dst), as[uint64](long), as[uint64](short))
	}
}

// as renames the type of words; T has their width.
func as[T backend.Word](words []big.Word) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}

func transformAs[T backend.Word](m Multiplier, dst, long, short []T) {
	goroutines, width := product.Goroutines[T](m.Workers, len(dst)), m.limbWidth(len(short))
	if width == bits.UintSize {
		multiplyLimbs(m.Set, dst, long, short, width, goroutines)
		return
	}
	// Slightly shorter limbs cost far less than a fourth prime would.
	n, k := limbCount(len(long), width), limbCount(len(short), width)
	a, limbs := scratch.Get[T](n), scratch.Get[T](n+k)
	regroup(toLimbs, a.Data, long, width, goroutines)
	if overlap.Same(long, short) {
		multiplyLimbs(m.Set, limbs.Data, a.Data, a.Data, width, goroutines)
	} else {
		b := scratch.Get[T](k)
		regroup(toLimbs, b.Data, short, width, goroutines)
		multiplyLimbs(m.Set, limbs.Data, a.Data, b.Data, width, goroutines)
		b.Release()
	}
	regroup(toWords, limbs.Data, dst, width, goroutines)
	a.Release()
	limbs.Release()
}

func limbCount(words, width int) int {
	return int((int64(words)*bits.UintSize + int64(width) - 1) / int64(width))
}

// limbWidth returns the most bits that a limb may have, for a shorter operand of
// so many words.
func (l *limits) limbWidth(words int) int {
	width := bits.UintSize
	for termBound(limbCount(words, width), width) > l.largestTerm {
		width--
	}
	return width
}

// termBound exceeds every term of a convolution whose shorter side has so many limbs.
func termBound(limbs, width int) float64 { return math.Ldexp(float64(limbs), 2*width) }

// multiplyLimbs sets dst to the product of two numbers in base 2^width.
func multiplyLimbs[T backend.Word](set *backend.Set, dst, long, short []T, width, goroutines int) {
	terms := product.Exact(set, dst[:len(dst)-1], long, short, termBound(len(short), width), goroutines)
	carryTerms(dst, &terms, len(dst)-1, width, goroutines)
	terms.Release()
}
