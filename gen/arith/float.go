package arith

import (
	"math"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// The limits of the float ring, derived in docs/accuracy.md. A magnitude is a
// bound on |value|/p, and each holds for every p < 2^floatModulusBits.
const (
	floatModulusBits = 50
	// unit is the largest modulus times the rounding error of a double.
	unit = 1.0 / (1 << (53 - floatModulusBits))
	// maxExact keeps integers within 2^53, and maxQuotient keeps quotients
	// within 2^51, where adding rounder rounds them.
	maxExact    = 1 / unit
	maxQuotient = maxExact / 4
	rounder     = 3 << 51
	// slack covers second-order errors.
	slack = 1.0 / (1 << 20)

	forwardMagnitude = 2.5
	inverseMagnitude = 1.875
)

// float holds values as signed whole doubles. A fused multiply-add recovers
// the exact error of a product, so every result is exact.
type float struct {
	u simd.Unit
	constants
}

// Float returns the ring for moduli below 2^50 in double-precision lanes.
func Float(u simd.Unit, m ir.Address) Ring { return &float{u, constants{u, m}} }

// Class implements Ring.
func (r *float) Class() backend.Class {
	return backend.Class{Name: "float50", ModulusBits: floatModulusBits, Encoding: backend.EncodingFloat}
}

// value is the one place where float values are made, so none escapes the check.
func (r *float) value(vec ir.Vec, magnitude float64) Value {
	v := Value{vec, Range{-magnitude, magnitude}}
	v.require(Range{-maxExact, maxExact}, "a double")
	return v
}

func (r *float) literal(x float64) ir.Vec { return r.u.Literal(math.Float64bits(x)) }

// toDouble converts integers below 2^52, by making them a mantissa.
func (r *float) toDouble(v ir.Vec) ir.Vec {
	return r.u.FSub(r.u.Or(v, r.literal(1<<52)), r.literal(1<<52))
}

func (r *float) modulus() ir.Vec { return r.toDouble(r.field("P")) }

func (r *float) reciprocal() ir.Vec { return r.u.FDiv(r.literal(1), r.modulus()) }

// step returns what a quotient up to magnitude·2^50 is rounded to a multiple of.
// Past maxQuotient an even one costs less than a reduction beforehand.
func step(magnitude float64) float64 {
	if magnitude > maxQuotient {
		return 2
	}
	return 1
}

// takeMultiple returns x - p·round(a·b), where |a·b| ≤ magnitude·2^50.
func (r *float) takeMultiple(x, a, b ir.Vec, magnitude float64) ir.Vec {
	Range{0, magnitude}.require(Range{0, step(magnitude) * maxQuotient}, "a quotient")
	bias := r.literal(step(magnitude) * rounder)
	return r.u.FMulSub(x, r.u.FSub(r.u.FMulAdd(bias, a, b), bias), r.modulus())
}

// fit reduces v to about ±p/2 if it exceeds the magnitude.
func (r *float) fit(v Value, magnitude float64) Value {
	if v.Hi > magnitude {
		v = r.value(r.takeMultiple(v.Vec, v.Vec, r.reciprocal(), slack), 0.5+slack)
	}
	v.require(Range{-magnitude, magnitude}, "a reduced value")
	return v
}

// Read implements Ring.
func (r *float) Read(v ir.Vec, f Form) Value {
	switch f {
	case ForwardValues:
		return r.value(v, forwardMagnitude)
	case InverseValues:
		return r.value(v, inverseMagnitude)
	}
	return r.value(r.toDouble(v), 1)
}

// Write implements Ring. Residues take their sign as integers, which have no -0.
func (r *float) Write(v Value, f Form) ir.Vec {
	if f != Residues {
		return r.fit(v, r.Read(nil, f).Hi).Vec
	}
	biased := r.u.FAdd(r.fit(v, 1-slack).Vec, r.literal(rounder))
	return r.u.AddIfNegative(r.u.Sub(biased, r.literal(rounder)), r.field("P"))
}

// makeRoom reduces a and b until their sum is exact.
func (r *float) makeRoom(a, b Value) (Value, Value) {
	if a.Hi+b.Hi > maxExact {
		return r.fit(a, maxExact/2), r.fit(b, maxExact/2)
	}
	return a, b
}

// Add implements Ring.
func (r *float) Add(a, b Value) Value {
	a, b = r.makeRoom(a, b)
	return r.value(r.u.FAdd(a.Vec, b.Vec), a.Hi+b.Hi)
}

// Sub implements Ring.
func (r *float) Sub(a, b Value) Value {
	a, b = r.makeRoom(a, b)
	return r.value(r.u.FSub(a.Vec, b.Vec), a.Hi+b.Hi)
}

// Shrink implements Ring.
func (r *float) Shrink(v Value) Value { return r.fit(v, 1) }

// Unify implements Ring.
func (r *float) Unify(a, b Value) (Value, Value) {
	return r.value(a.Vec, max(a.Hi, b.Hi)), r.value(b.Vec, max(a.Hi, b.Hi))
}

// TableTwiddle implements Ring. The companion is at most 1/2, so it is off by at
// most 2^-55.
func (r *float) TableTwiddle(w, q ir.Vec) Twiddle {
	return func(v Value) Value {
		high := r.u.FMul(v.Vec, w)
		return r.value(r.product(v.Vec, w, high, v.Vec, q, v.Hi/2), step(v.Hi/2)/2+v.Hi*unit/4)
	}
}

// Factor implements Ring. It gives what backend.EncodingFloat does.
func (r *float) Factor(w, _ ir.Vec) Twiddle {
	half := r.u.ShiftRight(r.field("P"), 1)
	centred := r.u.FSub(r.toDouble(w), r.u.AddIfBelow(r.u.Literal(0), r.modulus(), half, w))
	return r.TableTwiddle(centred, r.u.FDiv(centred, r.modulus()))
}

// product returns a·b - p·round(x·y), given high, the double nearest to a·b.
func (r *float) product(a, b, high, x, y ir.Vec, quotientMagnitude float64) ir.Vec {
	excess := r.u.FMulSub(high, a, b)
	return r.u.FSub(r.takeMultiple(high, x, y, quotientMagnitude), excess)
}

// MulWords implements Ring. It folds the upper half of each word into the
// lower. Halves may exceed a small p, but not the largest, and only absolute
// size matters to a twiddle.
func (r *float) MulWords(words, w, q ir.Vec) Value {
	upper := r.Read(r.u.ShiftRight(words, 32), Residues)
	lower := r.Read(r.u.And(words, r.u.Literal(1<<32-1)), Residues)
	folded := r.Add(r.Factor(r.twiddle("HalfWord"))(upper), lower)
	folded.require(Range{-2 * maxQuotient, 2 * maxQuotient}, "a folded word")
	return r.Factor(w, q)(folded)
}

// MulShort implements ShortMultiplier.
func (r *float) MulShort(words, w, q ir.Vec) Value {
	return r.Factor(w, q)(r.value(r.toDouble(words), 1<<(ShortBits-floatModulusBits)))
}

// PlusResidues implements ResidueAdder.
func (r *float) PlusResidues(a Value, b ir.Vec) ir.Vec {
	return r.u.AddIfNegative(r.u.Add(r.Write(a, Residues), r.u.Sub(b, r.field("P"))), r.field("P"))
}

// Reduce implements Ring. The upper half, in its place, is a double too, and the
// lower one is below p.
func (r *float) Reduce(words ir.Vec) Value {
	upper := r.u.FSub(r.u.Or(r.u.ShiftRight(words, 32), r.literal(1<<84)), r.literal(1<<84))
	lower := r.Read(r.u.And(words, r.u.Literal(1<<32-1)), Residues)
	// The quotient is below 2^32, so the rounding of 1/p moves it by less than 2^-21.
	return r.Add(r.value(r.takeMultiple(upper, upper, r.reciprocal(), 1), 0.5+slack), lower)
}

// mul has two roundings in its quotient: of the product and of 1/p.
func (r *float) mul(a, b Value) Value {
	high, size := r.u.FMul(a.Vec, b.Vec), a.Hi*b.Hi*(1+slack)
	Range{0, size}.require(Range{0, maxQuotient}, "a product")
	return r.value(r.product(a.Vec, b.Vec, high, high, r.reciprocal(), size), 0.5+2*size*unit)
}

// Mul implements Ring.
func (r *float) Mul(a, b ir.Vec) Value { return r.mul(r.Read(a, Residues), r.Read(b, Residues)) }

// MulMontgomery implements Ring.
func (r *float) MulMontgomery(a Value, b ir.Vec) Value {
	return r.mul(r.Operand(a), r.Factor(r.twiddle("InverseRadix"))(r.Read(b, Residues)))
}

// Operand implements Ring.
func (r *float) Operand(v Value) Value { return r.fit(v, 1) }

// SumOfProducts implements Ring, with R = 1.
func (r *float) SumOfProducts(a, b []Value) Value {
	sum := r.mul(a[0], b[0])
	for i := 1; i < len(a); i++ {
		sum = r.Add(sum, r.mul(a[i], b[i]))
	}
	return sum
}
