package nat

import (
	"math"
	"math/big"
	"math/bits"
)

// DivideShort sets q to the quotient of rest by d, which must fit, and leaves the
// remainder in the low len(d) words of rest. d has at least two words and its top bit
// set, and rest has len(q) more. This is long division, a word at a time.
func DivideShort(q, rest, d []big.Word) {
	n := len(d)
	by := newLeadingWords(uint(d[n-1]), uint(d[n-2]))
	for i := len(q) - 1; i >= 0; i-- {
		u := rest[i:][:n+1]
		if u[n] == d[n-1] && u[n-1] == d[n-2] {
			q[i] = math.MaxUint
			subMulWord(u[:n], d, math.MaxUint)
			continue
		}
		// The quotient of the leading words is right, or seldom one too large.
		word, high, low := by.divide(uint(u[n]), uint(u[n-1]), uint(u[n-2]))
		low, borrow := bits.Sub(low, subMulWord(u[:n-2], d, word), 0)
		high, borrow = bits.Sub(high, 0, borrow)
		if u[n-1], u[n-2] = big.Word(high), big.Word(low); borrow != 0 {
			Add(u[:n], d)
			word--
		}
		q[i] = big.Word(word)
	}
}

// subMulWord takes factor times as many words of x from dst, and returns the borrow.
func subMulWord(dst, x []big.Word, factor uint) (borrow uint) {
	for i, w := range x[:len(dst)] {
		hi, lo := bits.Mul(uint(w), factor)
		difference, under := bits.Sub(uint(dst[i]), lo, 0)
		hi, _ = bits.Add(hi, 0, under)
		difference, under = bits.Sub(difference, borrow, 0)
		borrow, _ = bits.Add(hi, 0, under)
		dst[i] = big.Word(difference)
	}
	return borrow
}

// leadingWords is a divisor D of two words, with its top bit set, for the method of
// Möller and Granlund. The reciprocal is ⌊(B³-1)/D⌋ - B.
type leadingWords struct{ high, low, reciprocal uint }

func newLeadingWords(high, low uint) leadingWords {
	// The reciprocal for the high word alone is a few too large at most.
	v, _ := bits.Div(^high, math.MaxUint, high)
	for ; ; v-- {
		carried, _ := bits.Mul(v, low)
		top, middle := bits.Mul(v, high)
		middle, carry := bits.Add(middle, carried, 0)
		top += carry
		_, carry = bits.Add(middle, low, 0)
		if _, carry = bits.Add(top, high, carry); carry == 0 { // (B + v)·D < B³
			return leadingWords{high, low, v}
		}
	}
}

// divide returns the quotient and the remainder of three words, whose first two are below D.
func (d *leadingWords) divide(u2, u1, u0 uint) (q, high, low uint) {
	q, fraction := bits.Mul(d.reciprocal, u2)
	fraction, carry := bits.Add(fraction, u1, 0)
	q, _ = bits.Add(q, u2, carry)

	// The remainder for q+1, modulo B². It exceeds the fraction if it is negative.
	low, borrow := bits.Sub(u0, d.low, 0)
	high, _ = bits.Sub(u1-q*d.high, d.high, borrow)
	takenHigh, takenLow := bits.Mul(q, d.low)
	low, borrow = bits.Sub(low, takenLow, 0)
	high, _ = bits.Sub(high, takenHigh, borrow)
	_, positive := bits.Sub(high, fraction, 0)
	low, carry = bits.Add(low, d.low&(positive-1), 0)
	high, _ = bits.Add(high, d.high&(positive-1), carry)
	q += positive

	if high > d.high || high == d.high && low >= d.low {
		low, borrow = bits.Sub(low, d.low, 0)
		return q + 1, high - d.high - borrow, low
	}
	return q, high, low
}
