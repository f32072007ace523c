package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// goldilocks is the x86 ring for p = φ² - φ + 1, where φ = 2^32. Modulo p,
// 1/φ = 1 - φ, so dividing by φ takes a shift and one half product.
type goldilocks struct {
	*integer
	halves simd.HalfMultiplier
}

// Goldilocks returns the ring for the prime 2^64 - 2^32 + 1.
func Goldilocks(u simd.Unit, m ir.Address) Ring {
	return &goldilocks{newInteger(u, m, u.(simd.Multiplier), 64, 64), u.(simd.HalfMultiplier)}
}

// Class implements Ring.
func (r *goldilocks) Class() backend.Class {
	class := r.integer.Class()
	class.Name, class.Encoding = "goldilocks", backend.EncodingGoldilocks
	return class
}

// Factor implements Ring.
func (r *goldilocks) Factor(w, _ ir.Vec) Twiddle {
	timesPhi := func(x ir.Vec) ir.Vec {
		phi, q := r.twiddle("HalfWord")
		return r.integer.MulWords(x, phi, q).Vec
	}
	return Twiddle{timesPhi(w), timesPhi(timesPhi(w))}
}

// MulWords implements Ring.
func (r *goldilocks) MulWords(words, w, q ir.Vec) Value { return r.times(words, r.Factor(w, q)) }

// MulTwiddle implements Ring.
func (r *goldilocks) MulTwiddle(v Value, t Twiddle) Value { return r.times(v.Vec, t) }

// times multiplies any words. The twiddle holds w·φ and w·φ², so the halves of
// x times them sum to x·w·φ = low + φ·(a + b), where low has 65 bits. Then
// x·w = a + b + ⌊low/φ⌋ - (φ-1)·(low mod φ).
func (r *goldilocks) times(x ir.Vec, t Twiddle) Value {
	u, h := r.u, r.halves
	upper := h.UpperHalf(x)
	first := h.MulHalves(x, t.w)
	low := u.Add(first, h.MulHalves(upper, t.q))
	a, b := h.MulHalves(x, h.UpperHalf(t.w)), h.MulHalves(upper, h.UpperHalf(t.q))

	// a, b ≤ (φ-1)² and ⌊low/φ⌋ < 2φ-3, so this sum fits a word.
	plus := u.AddIfBelow(u.Add(a, u.ShiftRight(low, 32)), u.Literal(1<<32), low, first)
	minus := r.subExactly(h.MulHalves(low, u.Literal(1<<32-1)), b)
	word := r.subExactly(plus, minus.Vec).Vec // below p unless plus was not
	return r.value(u.Min(word, u.Sub(word, r.field("P"))), 0, 1)
}
