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
	return r.TableTwiddle(timesPhi(w), timesPhi(timesPhi(w)))
}

// MulWords implements Ring.
func (r *goldilocks) MulWords(words, w, q ir.Vec) Value { return r.Factor(w, q)(Value{words, anyWord}) }

// Reduce implements Ring.
func (r *goldilocks) Reduce(words ir.Vec) Value { return r.Operand(Value{words, anyWord}) }

// TableTwiddle implements Ring.
func (r *goldilocks) TableTwiddle(w, q ir.Vec) Twiddle {
	return func(v Value) Value { return r.times(v.Vec, w, q) }
}

// times multiplies any words. The twiddle holds w·φ and w·φ², so the halves of
// x times them sum to x·w·φ = low + φ·(a + b), where low has 65 bits. Then
// x·w = a + b + ⌊low/φ⌋ - (φ-1)·(low mod φ).
func (r *goldilocks) times(x, w, q ir.Vec) Value {
	u, h := r.u, r.halves
	upper := h.UpperHalf(x)
	first := h.MulHalves(x, w)
	low := u.Add(first, h.MulHalves(upper, q))
	a, b := h.MulHalves(x, h.UpperHalf(w)), h.MulHalves(upper, h.UpperHalf(q))

	// This is below p. For if a's factor is at most φ-2, then ⌊low/φ⌋ ≤ 2φ-4; and
	// if it is φ-1, the twiddle is p-1, whose low half is 0, and ⌊low/φ⌋ ≤ φ-2.
	plus := u.AddIfBelow(u.Add(a, u.ShiftRight(low, 32)), u.Literal(1<<32), low, first)
	minus := r.subExactly(h.MulHalves(low, u.Literal(1<<32-1)), b)
	return r.subExactly(plus, minus.Vec)
}

// anyWord is the range of forward values. A word is below 2p, and one that is
// only added to or multiplied needs no reduction.
var anyWord = Range{0, 2}

// Read implements Ring.
func (r *goldilocks) Read(v ir.Vec, f Form) Value {
	if f == ForwardValues {
		return Value{v, anyWord}
	}
	return r.integer.Read(v, f)
}

// Write implements Ring.
func (r *goldilocks) Write(v Value, f Form) ir.Vec {
	if f == ForwardValues {
		v.require(anyWord, "a forward value")
		return v.Vec
	}
	return r.Operand(v).Vec
}

// Operand implements Ring.
func (r *goldilocks) Operand(v Value) Value {
	if v.require(anyWord, "a word"); v.Range == residues {
		return v
	}
	return r.value(r.u.Min(v.Vec, r.u.Sub(v.Vec, r.field("P"))), 0, 1)
}

// Add implements Ring. A carry is worth φ-1, and leaves a sum below b, so adding
// that cannot carry again.
func (r *goldilocks) Add(a, b Value) Value {
	if b = r.Operand(b); a.Range == residues {
		return r.integer.Add(a, b)
	}
	sum := r.u.Add(a.Vec, b.Vec)
	return Value{r.u.AddIfBelow(sum, r.u.Literal(1<<32-1), sum, b.Vec), anyWord}
}

// Sub implements Ring.
func (r *goldilocks) Sub(a, b Value) Value {
	return a.Rearranged(r.subExactly(a.Vec, r.Operand(b).Vec).Vec)
}

// Unify implements Ring.
func (r *goldilocks) Unify(a, b Value) (Value, Value) {
	both := Range{0, max(a.Hi, b.Hi)}
	return Value{a.Vec, both}, Value{b.Vec, both}
}
