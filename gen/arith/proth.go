package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// proth is the x86 ring for p < 2^30 with p ≡ 1 modulo 2^16, as most transform
// primes are. It multiplies by a twiddle in signed 16-bit digits, with three
// multiplies and no shuffle.
type proth struct {
	*integer
	digits simd.DigitMultiplier
	// raised gives a cheaper way to raise some values.
	raised map[ir.Vec]ir.Vec
}

const halfDigit = 1 << 15

// signedWords is the range that fits a lane as a signed number, even when raised.
var signedWords = Range{-2, 2}

// Proth returns the ring for moduli below 2^30 that are 1 modulo 2^16.
func Proth(u simd.Unit, m ir.Address) Ring {
	r := &proth{newInteger(u, m, u.(simd.Multiplier), 32, 30), u.(simd.DigitMultiplier), map[ir.Vec]ir.Vec{}}
	if signs, ok := u.(simd.SignedMultiplier); ok {
		r.centred = true
		return centredProth{r, signs}
	}
	r.plusP = map[ir.Vec]ir.Vec{}
	return r
}

// Class implements Ring.
func (r *proth) Class() backend.Class {
	class := r.integer.Class()
	class.Name, class.Encoding = "proth30", backend.EncodingDigits
	return class
}

// raise adds halfDigit, and the multiple of p that moves a range into signedWords.
// Flipping that bit back then leaves two signed digits.
func (r *proth) raise(v ir.Vec, from Range) ir.Vec {
	from.require(Range{from.Lo, from.Lo + signedWords.width()}, "a raised value")
	return r.u.Add(v, r.shift(Value{Vec: r.u.Literal(halfDigit)}, from.distanceTo(signedWords)).Vec)
}

// Add implements Ring.
func (r *proth) Add(a, b Value) Value { return r.combine(a, b, r.integer.Add, r.u.Add) }

// Sub implements Ring.
func (r *proth) Sub(a, b Value) Value { return r.combine(a, b, r.integer.Sub, r.u.Sub) }

// combine adds or subtracts. Raising a, not the result, serves both results of a
// butterfly at once.
func (r *proth) combine(a, b Value, values func(a, b Value) Value, lanes func(a, b ir.Vec) ir.Vec) Value {
	a, b = r.makeRoom(a, b)
	result := values(a, b)
	raised := lanes(r.raise(a.Vec, result.Range), b.Vec)
	if a.Lo == 0 && r.plusP[b.Vec] != nil {
		result = values(a, r.shift(b, 1)) // which needs no shift to be reduced
	}
	r.raised[result.Vec] = raised
	return result
}

// TableTwiddle implements Ring. The digits of x times w·2^16 and w·2^32, both
// within ±p/2, sum to x·w·2^16 = lower + 2^16·upper. Modulo p, 1/2^16 is
// -⌊p/2^16⌋, so one more product divides lower by 2^16. The sum gives less than
// p/2 of the result, and the division at most p/2.
//
// As 2p ≤ 2^31 - 2^17 + 2, the high digit of x is below 2^15 - 1 in size, which
// leaves room to raise lower.
func (r *proth) TableTwiddle(low, high ir.Vec) Twiddle {
	u, d, half := r.u, r.digits, r.u.Literal(halfDigit)
	divider := u.Sub(u.Literal(2<<16), u.ShiftRight(r.field("P"), 16)) // the digits 1 and -⌊p/2^16⌋
	return func(v Value) Value {
		x := r.raised[v.Vec]
		if x == nil {
			x = r.raise(v.Vec, v.Range)
		}
		x = u.Xor(x, half)
		lower := u.Xor(d.MulDigitsAdd(half, x, low), half)
		product := d.MulDigitsAdd(d.MulDigits(x, high), lower, divider)
		if !r.centred {
			r.plusP[product] = d.MulDigitsAdd(d.MulDigitsAdd(r.field("P"), x, high), lower, divider)
		}
		return r.value(product, -1, 1)
	}
}

// centredProth is that ring on AVX2, where adding to a product is not free, but
// reducing by sign is as cheap as any other way.
type centredProth struct {
	*proth
	signs simd.SignedMultiplier
}

// MulWords implements Ring. With the companion rounded up, the quotient is
// within one either way.
func (r centredProth) MulWords(words, w, q ir.Vec) Value {
	return r.value(r.integer.MulWords(words, w, r.u.Add(q, r.u.Literal(1))).Vec, -1, 1)
}

// Operand implements Ring.
func (r centredProth) Operand(v Value) Value { return r.fit(v, Range{-1, 1}) }

// SumOfProducts implements Ring, for as many products as fit a signed double word.
func (r centredProth) SumOfProducts(a, b []Value) Value {
	var sum simd.Wide
	bound := 0.0 // of the high word
	for i, x := range a {
		sum, bound = r.signs.MulWideSigned(sum, x.Vec, b[i].Vec), bound+x.magnitude()*b[i].magnitude()/r.capacity
	}
	return r.Sub(r.value(r.mul.High(sum), -bound, bound), r.value(r.cancelling(sum), 0, 1))
}
