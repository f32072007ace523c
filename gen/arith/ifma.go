package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// ifma is the AVX-512 IFMA ring for p < 2^50, whose words have 52 bits.
type ifma struct{ *integer }

// IFMA returns the ring for moduli below 2^50 on AVX-512 IFMA.
func IFMA(u simd.Unit, m ir.Address) Ring {
	mul := multiplier52{u, u.(simd.Multiplier52)}
	return &ifma{newInteger(u, m, mul, 52, floatModulusBits)}
}

// Class implements Ring.
func (r *ifma) Class() backend.Class {
	class := r.integer.Class()
	class.Name, class.Encoding = "ifma50", backend.EncodingShoup52
	return class
}

// Factor implements Ring.
func (r *ifma) Factor(w, q ir.Vec) Twiddle { return r.TableTwiddle(w, r.u.ShiftRight(q, 12)) }

// MulWords implements Ring. It folds the upper half of each word into the
// lower, which leaves less than 2p + 2^32 < 2^52.
func (r *ifma) MulWords(words, w, q ir.Vec) Value {
	half := r.Factor(r.twiddle("HalfWord"))
	folded := half(r.value(r.u.ShiftRight(words, 32), 0, r.capacity))
	folded.require(Range{0, r.capacity - 1}, "a folded word")
	return r.MulShort(r.u.Add(folded.Vec, r.u.And(words, r.u.Literal(1<<32-1))), w, q)
}

// MulShort implements ShortMultiplier.
func (r *ifma) MulShort(words, w, q ir.Vec) Value { return r.Factor(w, q)(r.value(words, 0, r.capacity)) }

// Reduce implements Ring. The quotient is ⌊x/2^24⌋·⌊2^76/p⌋ / 2^52, whose two
// floors cost less than 2^-7 together.
func (r *ifma) Reduce(words ir.Vec) Value {
	quotient := r.mulHigh(r.u.ShiftRight(words, 24), r.u.ShiftRight(r.field("HalfWord", "Q"), 20))
	return r.value(r.mul.MulLowSub(words, quotient, r.field("P")), 0, 2)
}

// Mul implements Ring, by making b a twiddle. Its companion is b·2^52/p less
// under 2, which for a < 2^50 lowers the quotient by less than a half.
func (r *ifma) Mul(a, b ir.Vec) Value {
	u := r.u
	raised := u.ShiftLeftBy(b, u.Sub(r.field("Shift"), u.Literal(12)))
	companion := u.(simd.Multiplier52).MulAddHigh52(raised, raised, u.ShiftRight(r.field("Reciprocal"), 12))
	return r.integer.MulWords(a, b, companion)
}

// MulMontgomery implements Ring. The ring's own reduction divides by 2^52, and
// a twiddle by the remaining 2^12.
func (r *ifma) MulMontgomery(a Value, b ir.Vec) Value {
	return r.Factor(r.twiddle("InverseSpare"))(r.integer.MulMontgomery(a, b))
}

// multiplier52 keeps a Wide as the sum of the low 52 bits, the sum of the high
// 52 bits, and that sum with the carries of the first. Low words may have junk
// above 52 bits, which the multiplier ignores and MulLowSub clears.
type multiplier52 struct {
	u simd.Unit
	simd.Multiplier52
}

// MulLow implements simd.Multiplier.
func (m multiplier52) MulLow(a, b ir.Vec) ir.Vec { return m.MulAddLow52(m.u.Literal(0), a, b) }

// MulLowSub implements simd.Multiplier.
func (m multiplier52) MulLowSub(c, a, b ir.Vec) ir.Vec {
	return m.u.And(m.MulAddLow52(c, a, m.u.Sub(m.u.Literal(0), b)), m.u.Literal(1<<52-1))
}

// MulWide implements simd.Multiplier.
func (m multiplier52) MulWide(sum simd.Wide, a, b ir.Vec) simd.Wide {
	if sum == (simd.Wide{}) {
		high := m.MulAddHigh52(m.u.Literal(0), a, b)
		return simd.Wide{m.MulLow(a, b), high, high}
	}
	low, high := m.MulAddLow52(sum[0], a, b), m.MulAddHigh52(sum[1], a, b)
	return simd.Wide{low, high, m.u.Add(high, m.u.ShiftRight(low, 52))}
}

// High implements simd.Multiplier.
func (m multiplier52) High(w simd.Wide) ir.Vec { return w[2] }

// Low implements simd.Multiplier.
func (m multiplier52) Low(w simd.Wide) ir.Vec { return w[0] }
