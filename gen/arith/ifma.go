package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// ifma is the AVX-512 IFMA ring for p < 2^50, whose words have 52 bits.
type ifma struct {
	*integer
	fused simd.Multiplier52
	// fractions has, for each product by a twiddle, what was multiplied by p.
	fractions map[ir.Vec]ir.Vec
}

// IFMA returns the ring for moduli below 2^50 on AVX-512 IFMA.
func IFMA(u simd.Unit, m ir.Address) Ring {
	mul := multiplier52{u, u.(simd.Multiplier52)}
	return &ifma{newInteger(u, m, mul, 52, floatModulusBits), mul, map[ir.Vec]ir.Vec{}}
}

// Class implements Ring.
func (r *ifma) Class() backend.Class {
	class := r.integer.Class()
	class.Name, class.Encoding = "ifma50", backend.EncodingFraction
	return class
}

// TableTwiddle implements Ring, by Plantard's method. The table holds the first
// 104 bits of w/p, so two products give 52 bits of the fraction of x·w/p, less
// under 3. With that added back, the fraction times p exceeds the residue by
// less than 3p/2^52 < 1.
func (r *ifma) TableTwiddle(upper, lower ir.Vec) Twiddle {
	return func(v Value) Value {
		x := r.words(v)
		fraction := r.fused.MulAddLow52(r.fused.MulAddHigh52(r.u.Literal(3), x, lower), x, upper)
		product := r.mulHigh(fraction, r.field("P"))
		r.fractions[product] = fraction
		return r.value(product, 0, 1)
	}
}

// Add implements Ring. The last multiply of a twiddle adds for nothing.
func (r *ifma) Add(a, b Value) Value {
	if r.fractions[b.Vec] == nil {
		a, b = b, a
	}
	a, b = r.makeRoom(a, b)
	sum := r.integer.Add(a, b)
	if fraction := r.fractions[b.Vec]; fraction != nil {
		sum.Vec = r.fused.MulAddHigh52(a.Vec, fraction, r.field("P"))
	}
	return sum
}

// Sub implements Ring. In a butterfly, 2a - (a + b) then spares the product itself.
func (r *ifma) Sub(a, b Value) Value {
	a, b = r.makeRoom(a, b)
	difference := r.integer.Sub(a, b)
	if r.fractions[b.Vec] != nil {
		difference.Vec = r.u.Sub(r.u.Add(a.Vec, a.Vec), r.Add(a, b).Vec)
	}
	return difference
}

// Factor implements Ring. The lower bits of w/p come from the remainder of the upper.
func (r *ifma) Factor(_, q ir.Vec) Twiddle {
	upper := r.u.ShiftRight(q, 12)
	return r.TableTwiddle(upper, r.companion(r.mul.MulLowSub(r.u.Literal(0), upper, r.field("P"))))
}

// companion returns b·2^52/p less under 2, for residues b.
func (r *ifma) companion(b ir.Vec) ir.Vec {
	raised := r.u.ShiftLeftBy(b, r.u.Sub(r.field("Shift"), r.u.Literal(12)))
	return r.fused.MulAddHigh52(raised, raised, r.u.ShiftRight(r.field("Reciprocal"), 12))
}

// MulWords implements Ring. It folds the upper half of each word into the
// lower, which leaves less than p + 2^32 < 2^52.
func (r *ifma) MulWords(words, w, q ir.Vec) Value {
	half := r.Factor(r.twiddle("HalfWord"))
	folded := half(r.value(r.u.ShiftRight(words, 32), 0, r.capacity))
	folded.require(Range{0, r.capacity - 1}, "a folded word")
	return r.MulShort(r.u.Add(folded.Vec, r.u.And(words, r.u.Literal(1<<32-1))), w, q)
}

// MulShort implements ShortMultiplier.
func (r *ifma) MulShort(words, w, q ir.Vec) Value {
	return r.Factor(w, q)(r.value(words, 0, r.capacity))
}

// Reduce implements Ring. The quotient is ⌊x/2^24⌋·⌊2^76/p⌋ / 2^52, whose two
// floors cost less than 2^-7 together.
func (r *ifma) Reduce(words ir.Vec) Value {
	quotient := r.mulHigh(r.u.ShiftRight(words, 24), r.u.ShiftRight(r.field("HalfWord", "Q"), 20))
	return r.value(r.mul.MulLowSub(words, quotient, r.field("P")), 0, 2)
}

// Mul implements Ring, by Shoup's method. For a < 2^50, the error of the companion
// lowers the quotient by less than a half.
func (r *ifma) Mul(a, b ir.Vec) Value { return r.integer.MulWords(a, b, r.companion(b)) }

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
