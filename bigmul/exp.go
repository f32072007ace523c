package bigmul

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Exp sets z to x^y modulo |m| and returns z, as z.Exp(x, y, m) does. If m is nil or
// 0 there is no modulus, and y ≤ 0 gives 1. With a modulus the result is in [0, |m|),
// and y < 0 raises the inverse of x to -y; if there is none, Exp returns nil and leaves
// z alone. Any of the four may be the same. Of the options, [conv.WithWorkers] and
// [conv.WithBackend] apply.
//
// Go 1.26's math/big has the wrong sign if x and an odd y are negative: it gives 3 for
// 1/-2 modulo 5, where Exp gives 2.
//
// Without a modulus, time is O(n log n) for a result of n words. With one of n words
// it is that for each bit of y, and math/big's O(n²) for an inverse.
func Exp(z, x, y, m *big.Int, opts ...conv.Option) *big.Int {
	if exponent := y.Bits(); m == nil && len(exponent) <= 1 {
		switch { // these are too quick to bear the choice of a method
		case y.Sign() <= 0:
			return z.SetInt64(1)
		case exponent[0] == 1:
			return z.Set(x)
		case exponent[0] == 2:
			return MulWith(z, x, x, opts...)
		case exponent[0] < 100 && len(x.Bits()) <= 1:
			return z.Exp(x, y, nil)
		}
	}
	return engineFor(opts).exp(z, x, y, m)
}

func (e engine) exp(z, x, y, m *big.Int) *big.Int {
	if m == nil || len(m.Bits()) == 0 {
		if e.raises(x, y) {
			return e.power(z, x, uint(y.Bits()[0]))
		}
		return z.Exp(x, y, nil)
	}
	if y.Sign() < 0 {
		inverse := e.remainder(x, m)
		if inverse.ModInverse(inverse, m) == nil {
			return nil
		}
		x, y = inverse, new(big.Int).Neg(y)
	}
	if len(y.Bits()) > 1 && x.Bit(0) == 0 && isPowerOfTwo(m) {
		return z.SetInt64(0) // x^y has more twos than any m
	}
	if !e.reduces(x, y, m) {
		return z.Exp(x, y, m)
	}
	base, modulus := e.remainder(x, m), new(big.Int).SetBits(m.Bits())
	result := e.powerModulo(base.Abs(base), y, modulus)
	if result.Sign() != 0 && x.Sign() < 0 && y.Bit(0) == 1 {
		result.Sub(modulus, result)
	}
	return z.Set(result)
}

// remainder returns x.Rem(x, m) as a new number.
func (e engine) remainder(x, m *big.Int) *big.Int {
	_, rest := e.quoRem(new(big.Int), x, m, new(big.Int))
	return rest
}

// raises reports whether e beats math/big on x^y, and an int can count its bits.
func (e engine) raises(x, y *big.Int) bool {
	exponent := y.Bits()
	if len(exponent) != 1 || exponent[0] == 1 || y.Sign() < 0 {
		return false
	}
	length := powerWords(x, exponent[0])
	return x.BitLen() > 1 && length >= float64(e.from.power) && length <= math.MaxInt/bits.UintSize/2
}

// powerWords returns about the length of x^y, for |x| > 1.
func powerWords(x *big.Int, y big.Word) float64 {
	return (float64(x.BitLen()) - 0.5) / bits.UintSize * float64(y)
}

// reduces reports whether e beats math/big on x^y modulo m.
func (e engine) reduces(x, y, m *big.Int) bool {
	switch exponent, n := y.Bits(), len(m.Bits()); {
	case n < e.from.modulus || len(exponent) == 0 || x.BitLen() < 2:
		return false
	case len(exponent) > 1:
		return n >= e.from.montgomery
	case exponent[0] == 1:
		return e.divides(len(x.Bits()), n)
	default: // if few steps reach the modulus, the gain must come from their products
		length := powerWords(x, exponent[0])
		return length >= 100*float64(n) || min(length, 2*float64(n)) >= float64(e.from.power)
	}
}

func isPowerOfTwo(x *big.Int) bool { return x.TrailingZeroBits() == uint(x.BitLen()-1) }

// power sets z to x^y, for x ≠ 0 and y ≥ 1. Only the odd part of x is multiplied.
func (e engine) power(z, x *big.Int, y uint) *big.Int {
	twos := x.TrailingZeroBits()
	odd, result, spare := x, x, [2]big.Int{}
	if twos > 0 {
		odd = new(big.Int).Rsh(x, twos)
		result = odd
	}
	room := 2 // as both factors of a product are rounded up to words
	if length := uint64(odd.BitLen()); length > 1 {
		room += int(length * uint64(y) / bits.UintSize)
	}
	buffer := scratch.Get[big.Word](2 * room)
	defer buffer.Release()
	spare[0].SetBits(buffer.Data[:0:room])
	spare[1].SetBits(buffer.Data[room:room])
	turn := 0
	times := func(factor *big.Int) {
		result, turn = e.Mul(&spare[turn], result, factor), 1-turn
	}
	for bit := bits.Len(y) - 2; bit >= 0; bit-- {
		if times(result); y>>bit&1 == 1 {
			times(odd)
		}
	}
	return z.Lsh(result, twos*y)
}
