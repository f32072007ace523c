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

// MulWords implements Ring. The quotient leaves out the low halves of the
// cross products and the product of the low halves, so it is up to two lower.
func (r *truncating) MulWords(words, w, q ir.Vec) Value {
	u, h := r.u, r.halves
	upper, upperQ := h.UpperHalf(words), h.UpperHalf(q)
	cross := u.Add(u.ShiftRight(h.MulHalves(words, upperQ), 32), h.MulHalves(upper, upperQ))
	quotient := u.Add(cross, u.ShiftRight(h.MulHalves(upper, q), 32))
	return r.value(r.remainder(words, w, quotient), 0, 4)
}

// Reduce implements Ring. ⌊2^64/p⌋ fits a half, so one product gives a quotient
// that is up to two too low.
func (r *truncating) Reduce(words ir.Vec) Value {
	quotient := r.u.ShiftRight(r.halves.MulHalves(r.halves.UpperHalf(words), r.field("One", "Q")), 32)
	return r.value(r.mul.MulLowSub(words, quotient, r.field("P")), 0, 3)
}
