package nat

import (
	"math/big"
	"math/bits"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/workers"
)

// spareWords lets the caller add to a new result without copying it.
const spareWords = 4

// Storage returns n words for z's next value: its own, unless they are too few or
// hold a part of x or y.
func Storage(z *big.Int, n int, x, y []big.Word) []big.Word {
	words := z.Bits()
	if words = words[:cap(words)]; len(words) < n || overlap.Any(words, x) || overlap.Any(words, y) {
		return make([]big.Word, n, n+spareWords)
	}
	return words[:n]
}

// SetSigned gives z the words themselves and a sign, and returns z.
func SetSigned(z *big.Int, words []big.Word, negative bool) *big.Int {
	if z.SetBits(words); negative {
		z.Neg(z)
	}
	return z
}

// Trim returns x without its leading zeros.
func Trim(x []big.Word) []big.Word {
	for len(x) > 0 && x[len(x)-1] == 0 {
		x = x[:len(x)-1]
	}
	return x
}

// Fill sets dst to x modulo B^len(dst). The two may start at the same word.
func Fill(dst, x []big.Word) {
	if !overlap.Any(dst, x) {
		workers.Copy(dst, x)
	}
	workers.Clear(dst[min(len(x), len(dst)):])
}

// Less reports whether x < y.
func Less(x, y []big.Word) bool {
	var a, b big.Int
	return a.SetBits(x).Cmp(b.SetBits(y)) < 0
}

// Add adds x to dst, which is at least as long, and returns the carry.
func Add(dst, x []big.Word) big.Word {
	var carry uint
	i := 0
	for ; i+4 <= len(x); i += 4 { // the carry stays in the flags within a round
		d, s := (*[4]big.Word)(dst[i:]), (*[4]big.Word)(x[i:])
		w0, c := bits.Add(uint(d[0]), uint(s[0]), carry)
		w1, c := bits.Add(uint(d[1]), uint(s[1]), c)
		w2, c := bits.Add(uint(d[2]), uint(s[2]), c)
		w3, c := bits.Add(uint(d[3]), uint(s[3]), c)
		d[0], d[1], d[2], d[3], carry = big.Word(w0), big.Word(w1), big.Word(w2), big.Word(w3), c
	}
	for ; i < len(x); i++ {
		w, c := bits.Add(uint(dst[i]), uint(x[i]), carry)
		dst[i], carry = big.Word(w), c
	}
	return AddWord(dst[i:], big.Word(carry))
}

// Sub takes x from dst, which is at least as long, and returns the borrow.
func Sub(dst, x []big.Word) big.Word {
	var borrow uint
	i := 0
	for ; i+4 <= len(x); i += 4 {
		d, s := (*[4]big.Word)(dst[i:]), (*[4]big.Word)(x[i:])
		w0, b := bits.Sub(uint(d[0]), uint(s[0]), borrow)
		w1, b := bits.Sub(uint(d[1]), uint(s[1]), b)
		w2, b := bits.Sub(uint(d[2]), uint(s[2]), b)
		w3, b := bits.Sub(uint(d[3]), uint(s[3]), b)
		d[0], d[1], d[2], d[3], borrow = big.Word(w0), big.Word(w1), big.Word(w2), big.Word(w3), b
	}
	for ; i < len(x); i++ {
		w, b := bits.Sub(uint(dst[i]), uint(x[i]), borrow)
		dst[i], borrow = big.Word(w), b
	}
	return SubWord(dst[i:], big.Word(borrow))
}

// AddWord adds w to dst, and returns the carry.
func AddWord(dst []big.Word, w big.Word) big.Word {
	for i := 0; i < len(dst) && w != 0; i++ {
		sum, carry := bits.Add(uint(dst[i]), uint(w), 0)
		dst[i], w = big.Word(sum), big.Word(carry)
	}
	return w
}

// SubWord takes w from dst, and returns the borrow.
func SubWord(dst []big.Word, w big.Word) big.Word {
	for i := 0; i < len(dst) && w != 0; i++ {
		difference, borrow := bits.Sub(uint(dst[i]), uint(w), 0)
		dst[i], w = big.Word(difference), big.Word(borrow)
	}
	return w
}

// complement sets x to B^len(x) - 1 - x.
func complement(x []big.Word) {
	for i := range x {
		x[i] = ^x[i]
	}
}

// Negate sets x to -x modulo B^len(x).
func Negate(x []big.Word) {
	complement(x)
	AddWord(x, 1)
}

// MulAddWord sets x to the low words of x·factor + carry, and returns the top one.
func MulAddWord(x []big.Word, factor, carry big.Word) big.Word {
	for i, w := range x {
		hi, lo := bits.Mul(uint(w), uint(factor))
		lo, over := bits.Add(lo, uint(carry), 0)
		hi, _ = bits.Add(hi, 0, over)
		x[i], carry = big.Word(lo), big.Word(hi)
	}
	return carry
}

// ShiftLeft sets dst to x·2^shift, for which it must have room. It may be x.
func ShiftLeft(dst, x []big.Word, shift uint) {
	var a, z big.Int
	Fill(dst, z.SetBits(dst[:0:len(dst)]).Lsh(a.SetBits(x), shift).Bits())
}

// ShiftRight sets dst, which has len(x) words and may be x, to ⌊x/2^shift⌋.
func ShiftRight(dst, x []big.Word, shift uint) {
	var a, z big.Int
	Fill(dst, z.SetBits(dst[:0:len(dst)]).Rsh(a.SetBits(x), shift).Bits())
}
