package bigmul

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nat"
)

// digitChars lists the digits of math/big, by value.
const digitChars = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

// A radix is a base with the powers at which Text and SetString split a number.
type radix struct {
	// inverse is B/base, rounded up.
	base, inverse uint
	bitsPerDigit  float64
	// A chunk is the most digits that fit a word, and chunkPower is the base to that.
	chunk      int
	chunkPower big.Word
	// levels ascend, each with twice the digits of the last.
	levels []level
}

// A level is base^digits, as a factor times B^zeros.
type level struct {
	digits, zeros, words int
	factor               nat.Factor
}

// leafSize is the words of a product at the lowest level, and a power of two, so
// that the products of all levels just fill their transforms.
const leafSize = 32

// guardBits is how much a fraction holds beyond its digits.
const guardBits = 16

// newRadix returns the radix for a number of so many digits. The caller releases it.
func (e engine) newRadix(base, digits int) *radix {
	r := &radix{base: uint(base), inverse: math.MaxUint/uint(base) + 1, bitsPerDigit: math.Log2(float64(base)), chunkPower: 1}
	for limit := big.Word(math.MaxUint / r.base); r.chunkPower <= limit; r.chunk++ {
		r.chunkPower *= big.Word(base)
	}
	// A product is of k digits by the part of their power that is not zeros.
	k := int((leafSize - 1) * bits.UintSize / (2*r.bitsPerDigit - float64(bits.TrailingZeros(r.base))))
	r.levels = make([]level, 0, bits.Len(uint(digits/k)))
	for power, zeros := new(big.Int), 0; k < digits; k *= 2 {
		if len(r.levels) == 0 {
			power.Exp(big.NewInt(int64(base)), big.NewInt(int64(k)), nil)
		} else {
			power = e.Mul(new(big.Int), power, power)
		}
		more := slices.IndexFunc(power.Bits(), func(w big.Word) bool { return w != 0 })
		power.SetBits(power.Bits()[more:])
		zeros = 2*zeros + more
		words, span := power.Bits(), r.words(2*k)-zeros
		size := intmath.CeilPow2(max(span, r.words(k)+len(words)))
		r.levels = append(r.levels, level{k, zeros, len(words), e.Prepare(words, span, size, max((digits/k+1)/2, 1))})
		if k > digits/2 { // doubling could overflow
			break
		}
	}
	return r
}

func (r *radix) release() {
	for i := range r.levels {
		r.levels[i].factor.Release()
	}
}

// bits returns the length of base^digits.
func (r *radix) bits(digits int) int64 { return int64(float64(digits)*r.bitsPerDigit) + 1 }

// words returns how many hold so many digits and the guard bits.
func (r *radix) words(digits int) int {
	return int(uint64(r.bits(digits)+guardBits+bits.UintSize-1) / bits.UintSize)
}

// split returns the highest level with fewer than so many digits, or nil.
func (r *radix) split(digits int) *level {
	for i := len(r.levels) - 1; i >= 0; i-- {
		if r.levels[i].digits < digits {
			return &r.levels[i]
		}
	}
	return nil
}

// power returns base^digits, for at most a chunk of them.
func (r *radix) power(digits int) big.Word {
	power := big.Word(1)
	for range digits {
		power *= big.Word(r.base)
	}
	return power
}
