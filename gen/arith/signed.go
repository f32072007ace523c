package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// signed is the NEON ring for p < 2^31. Its multiplies read lanes as signed,
// so their inputs must lie within ±2^31 and not merely fit 32 bits.
type signed struct {
	*integer
	doubling simd.DoublingMultiplier
}

func (r *signed) signedLanes() Range { return Range{-r.capacity / 2, r.capacity / 2} }

// TableTwiddle implements Ring.
func (r *signed) TableTwiddle(w, q ir.Vec) Twiddle { return r.Factor(w, q) }

// Factor implements Ring, in three instructions. The companion becomes the
// integer nearest to w·2^31/p, which is below 2^31. That rounding moves the
// quotient by less than a half, and rounding the product by a half.
func (r *signed) Factor(w, q ir.Vec) Twiddle {
	companion := r.doubling.HalveRounded(q)
	return func(v Value) Value {
		x := r.fit(v, r.signedLanes()).Vec
		return r.value(r.remainder(x, w, r.doubling.MulDoublingRounded(x, companion)), -1, 1)
	}
}

// MulMontgomery implements Ring. The product and the multiple of p that shares
// its low word are each within ±p·2^31.
func (r *signed) MulMontgomery(a Value, b ir.Vec) Value {
	x := r.fit(a, r.signedLanes()).Vec
	multiplier := r.mul.MulLow(x, r.mul.MulLow(b, r.field("Inverse")))
	multiple := r.doubling.MulDoublingHigh(multiplier, r.field("P"))
	return r.value(r.doubling.HalveDifference(r.doubling.MulDoublingHigh(x, b), multiple), -1, 1)
}
