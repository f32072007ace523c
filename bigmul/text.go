package bigmul

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/butterfly/butterfly/internal/nat"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Text returns x in a base from 2 to 62, as x.Text(base) does: digits from 10 are
// a to z and then A to Z, and a nil x is "<nil>". It panics on any other base.
//
// Time is O(n log² n) for n words, and O(n) if the base is a power of two.
func Text(x *big.Int, base int) string { return standard.text(x, base) }

// text divides x once, by a power of the base above it. The digits of that fraction
// then follow from products alone: this is Bernstein's scaled remainder tree.
func (e engine) text(x *big.Int, base int) string {
	if x == nil || len(x.Bits()) < e.from.text || base < 2 || base > big.MaxBase || base&(base-1) == 0 {
		return x.Text(base)
	}
	words := x.Bits()
	length := float64(len(words))*bits.UintSize - float64(bits.LeadingZeros(uint(words[len(words)-1])))
	digits := int(length/math.Log2(float64(base))) + 2 // one is for rounding errors
	r := e.newRadix(base, digits)

	out, fraction := make([]byte, 1+digits), e.fraction(r, words, digits)
	e.forTree(len(words)).write(r, out[1:], fraction.Data)
	fraction.Release()
	r.release()
	start := 1
	for out[start] == '0' {
		start++
	}
	if x.Sign() < 0 {
		start--
		out[start] = '-'
	}
	return unsafe.String(&out[start], len(out)-start)
}

// fraction returns (x + 1/2) / base^digits, in the words for those digits.
func (e engine) fraction(r *radix, x []big.Word, digits int) scratch.Buffer[big.Word] {
	n, twos := r.words(digits), bits.TrailingZeros(r.base)
	odd := e.power(new(big.Int), big.NewInt(int64(r.base>>twos)), uint(digits))
	half := uint(n*bits.UintSize - twos*digits - 1) // the place of 1/2, once the twos cancel
	scaled := scratch.Get[big.Word](len(x) + int(half/bits.UintSize) + 2)
	nat.ShiftLeft(scaled.Data, x, half+1)
	scaled.Data[half/bits.UintSize] |= 1 << (half % bits.UintSize)

	var dividend, quotient, rest big.Int
	fraction, spare := scratch.Get[big.Word](n+2), scratch.Get[big.Word](len(odd.Bits()))
	e.quoRem(quotient.SetBits(fraction.Data[:0]), dividend.SetBits(scaled.Data), odd, rest.SetBits(spare.Data[:0]))
	fraction.Data = fraction.Data[:n]
	nat.Fill(fraction.Data, quotient.Bits())
	spare.Release()
	scaled.Release()
	return fraction
}

// write sets out to the first digits of a fraction, which has the words for them and
// is used up. What follows those digits is at least 1/32 from 0 and from 1, so errors
// in the guard bits change none.
func (e engine) write(r *radix, out []byte, fraction []big.Word) {
	l := r.split(len(out))
	if l == nil {
		r.writeLeaf(out, fraction)
		return
	}
	// The low digits are those of what the level's power leaves after the point.
	low, point := scratch.Get[big.Word](r.words(len(out)-l.digits)), len(fraction)-l.zeros
	e.Window(low.Data, point-len(low.Data), fraction[:point], &l.factor)

	// That also follows the high digits. Move it towards 1/2, by 1/8 to 1/4.
	high := fraction[len(fraction)-r.words(l.digits):]
	bit := int64(len(high))*bits.UintSize - r.bits(l.digits) - 2
	if at, step := high[bit/bits.UintSize:], big.Word(1)<<(bit%bits.UintSize); low.Data[len(low.Data)-1] > math.MaxUint/2 {
		nat.SubWord(at, step)
	} else {
		nat.AddWord(at, step)
	}

	outs, fractions := [2][]byte{out[l.digits:], out[:l.digits]}, [2][]big.Word{low.Data, high}
	if e.Workers > 1 {
		e.writeBoth(r, outs, fractions)
	} else {
		e.write(r, outs[0], fractions[0])
		e.write(r, outs[1], fractions[1])
	}
	low.Release()
}

// writeBoth is apart so that only the parallel path allocates.
func (e engine) writeBoth(r *radix, outs [2][]byte, fractions [2][]big.Word) {
	e.both(len(fractions[0]), len(fractions[1]), func(e engine, i int) { e.write(r, outs[i], fractions[i]) })
}

// writeLeaf is write by one word of digits at a time.
func (r *radix) writeLeaf(out []byte, fraction []big.Word) {
	for ; len(out) > r.chunk; out = out[r.chunk:] {
		r.writeChunk(out[:r.chunk], uint(nat.MulAddWord(fraction, r.chunkPower, 0)))
		fraction = fraction[len(fraction)-r.words(len(out)-r.chunk):]
	}
	r.writeChunk(out, uint(nat.MulAddWord(fraction, r.power(len(out)), 0)))
}

func (r *radix) writeChunk(out []byte, value uint) {
	i := len(out)
	for ; r.base == 10 && i >= 8; i, value = i-8, value/1e8 {
		binary.LittleEndian.PutUint64(out[i-8:], eightDigits(uint64(value%1e8)))
	}
	for ; i > 0; i-- {
		quotient, _ := bits.Mul(value, r.inverse)
		if value >= r.inverse { // only a smaller one is sure to give the exact quotient
			quotient = value / r.base
		}
		out[i-1], value = digitChars[value-quotient*r.base], quotient
	}
}

// eightZeros is the text 00000000 as a word.
const eightZeros = 0x3030303030303030

// eightDigits returns the decimal digits of v < 10^8, the first in the lowest byte.
// Each step divides all the fields of a word at once: by 10^4, 100 and 10.
func eightDigits(v uint64) uint64 {
	v = v/1e4 | v%1e4<<32
	q := v * 5243 >> 19 & 0x0000007f0000007f
	v = q | (v-100*q)<<16
	q = v * 103 >> 10 & 0x000f000f000f000f
	return q | (v-10*q)<<8 | eightZeros
}
