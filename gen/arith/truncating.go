package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// truncating is the x86 ring for p < 2^62, which has no 64-bit high product.
type truncating struct {
	*integer
	halves simd.HalfMultiplier
}

// TableTwiddle implements Ring.
func (r *truncating) TableTwiddle(w, q ir.Vec) Twiddle { return r.Factor(w, q) }

// Factor implements Ring.
func (r *truncating) Factor(w, q ir.Vec) Twiddle {
	return func(v Value) Value { return r.MulWords(r.words(v), w, q) }
}

// roughHigh returns the high word of a·b, or up to two less. It leaves out the
// low halves of the cross products and the product of the low halves.
func (r *truncating) roughHigh(a, b ir.Vec) ir.Vec {
	u, h := r.u, r.halves
	upperA, upperB := h.UpperHalf(a), h.UpperHalf(b)
	cross := u.Add(u.ShiftRight(h.MulHalves(a, upperB), 32), h.MulHalves(upperA, upperB))
	return u.Add(cross, u.ShiftRight(h.MulHalves(upperA, b), 32))
}

// MulWords implements Ring.
func (r *truncating) MulWords(words, w, q ir.Vec) Value {
	return r.value(r.remainder(words, w, r.roughHigh(words, q)), 0, 4)
}

// Mul implements Ring, by making b a twiddle. Its companion is b·2^64/p less
// under 4, which for a < 2^62 does no more harm than the floor of an exact one
// does for any word.
func (r *truncating) Mul(a, b ir.Vec) Value {
	raised := r.u.ShiftLeftBy(b, r.field("Shift"))
	return r.MulWords(a, b, r.u.Add(raised, r.roughHigh(raised, r.field("Reciprocal"))))
}

// MulMontgomery implements Ring, a half at a time, so that no sum carries. Adding
// p to the middle word keeps it positive, and a < 2p keeps it below 2^64.
func (r *truncating) MulMontgomery(a Value, b ir.Vec) Value {
	u, h, p := r.u, r.halves, r.field("P")
	// divide returns (x - m·p) / 2^32 + rest, for the half m that makes that exact.
	divide := func(x, rest ir.Vec) ir.Vec {
		m := h.MulHalves(x, r.field("Inverse"))
		multiple := u.Add(u.ShiftRight(h.MulHalves(m, p), 32), h.MulHalves(m, h.UpperHalf(p)))
		return u.Sub(u.Add(u.ShiftRight(x, 32), rest), multiple)
	}
	x := r.fit(a, Range{0, 2}).Vec
	cross := u.Add(u.Add(h.MulHalves(x, h.UpperHalf(b)), p), h.MulHalves(h.UpperHalf(x), b))
	return r.value(divide(divide(h.MulHalves(x, b), cross), h.MulHalves(h.UpperHalf(x), h.UpperHalf(b))), -1, 1)
}

// Reduce implements Ring. ⌊2^64/p⌋ fits a half, so one product gives a quotient
// that is up to two too low.
func (r *truncating) Reduce(words ir.Vec) Value {
	quotient := r.u.ShiftRight(r.halves.MulHalves(r.halves.UpperHalf(words), r.field("One", "Q")), 32)
	return r.value(r.mul.MulLowSub(words, quotient, r.field("P")), 0, 3)
}
