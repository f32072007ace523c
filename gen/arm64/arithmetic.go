package arm64

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// Add implements simd.Integers.
func (u *unit) Add(a, b ir.Vec) ir.Vec { return u.sized(add, a, b) }

// Sub implements simd.Integers.
func (u *unit) Sub(a, b ir.Vec) ir.Vec { return u.sized(sub, a, b) }

// And implements simd.Integers.
func (u *unit) And(a, b ir.Vec) ir.Vec { return u.apply(and, a, b) }

// Or implements simd.Integers.
func (u *unit) Or(a, b ir.Vec) ir.Vec { return u.apply(orr, a, b) }

// Xor implements simd.Integers.
func (u *unit) Xor(a, b ir.Vec) ir.Vec { return u.apply(eor, a, b) }

// Min implements simd.Integers.
func (u *unit) Min(a, b ir.Vec) ir.Vec {
	if u.shape.Bits == 64 {
		return u.AddIfBelow(a, u.Sub(b, a), b, a)
	}
	return u.apply(umin, a, b)
}

// Unwrap implements simd.Integers.
func (u *unit) Unwrap(lower, upper ir.Vec) ir.Vec { return u.Min(lower, upper) }

// AddIfBelow implements simd.Integers.
func (u *unit) AddIfBelow(x, y, a, b ir.Vec) ir.Vec { return u.Add(x, u.And(u.sized(cmhi, b, a), y)) }

// AddIfNegative implements simd.Integers.
func (u *unit) AddIfNegative(x, y ir.Vec) ir.Vec {
	return u.Add(x, u.And(u.sized(cmgt, u.Literal(0), x), y))
}

// ShiftLeft implements simd.Integers.
func (u *unit) ShiftLeft(a ir.Vec, bits int) ir.Vec { return u.apply(shl(u.shape.Bits, bits), a) }

// ShiftRight implements simd.Integers.
func (u *unit) ShiftRight(a ir.Vec, bits int) ir.Vec { return u.apply(ushr(u.shape.Bits, bits), a) }

// ShiftLeftBy implements simd.Integers.
func (u *unit) ShiftLeftBy(a, bits ir.Vec) ir.Vec { return u.sized(ushl, a, bits) }

// ShiftRightBy implements simd.Integers.
func (u *unit) ShiftRightBy(a, bits ir.Vec) ir.Vec {
	return u.ShiftLeftBy(a, u.Sub(u.Literal(0), bits))
}

// FAdd implements simd.Floats.
func (u *unit) FAdd(a, b ir.Vec) ir.Vec { return u.sized(fadd, a, b) }

// FSub implements simd.Floats.
func (u *unit) FSub(a, b ir.Vec) ir.Vec { return u.sized(fsub, a, b) }

// FMul implements simd.Floats.
func (u *unit) FMul(a, b ir.Vec) ir.Vec { return u.sized(fmul, a, b) }

// FDiv implements simd.Floats.
func (u *unit) FDiv(a, b ir.Vec) ir.Vec { return u.sized(fdiv, a, b) }

// FMulAdd implements simd.Floats.
func (u *unit) FMulAdd(c, a, b ir.Vec) ir.Vec { return u.sized(fmla, c, a, b) }

// FMulSub implements simd.Floats.
func (u *unit) FMulSub(c, a, b ir.Vec) ir.Vec { return u.sized(fmls, c, a, b) }

// Truncate implements simd.Truncator.
func (u *unit) Truncate(a ir.Vec) ir.Vec { return u.sized(fcvtzs, a) }

// unit32 adds the multiplies, which NEON has for 32-bit lanes only. It keeps a
// Wide as the products of the first two lanes and of the last two.
type unit32 struct{ *unit }

// MulLow implements simd.Multiplier.
func (u unit32) MulLow(a, b ir.Vec) ir.Vec { return u.apply(mul, a, b) }

// MulLowSub implements simd.Multiplier.
func (u unit32) MulLowSub(c, a, b ir.Vec) ir.Vec { return u.apply(mls, c, a, b) }

// MulWide implements simd.Multiplier.
func (u unit32) MulWide(sum simd.Wide, a, b ir.Vec) simd.Wide {
	if sum == (simd.Wide{}) {
		return simd.Wide{u.apply(umull, a, b), u.apply(umull2, a, b)}
	}
	return simd.Wide{u.apply(umlal, sum[0], a, b), u.apply(umlal2, sum[1], a, b)}
}

// High implements simd.Multiplier.
func (u unit32) High(w simd.Wide) ir.Vec { return u.apply(uzp2, w[0], w[1]) }

// Low implements simd.Multiplier.
func (u unit32) Low(w simd.Wide) ir.Vec { return u.apply(uzp1, w[0], w[1]) }

// MulDoublingHigh implements simd.DoublingMultiplier.
func (u unit32) MulDoublingHigh(a, b ir.Vec) ir.Vec { return u.apply(sqdmulh, a, b) }

// MulDoublingRounded implements simd.DoublingMultiplier.
func (u unit32) MulDoublingRounded(a, b ir.Vec) ir.Vec { return u.apply(sqrdmulh, a, b) }

// HalveRounded implements simd.DoublingMultiplier.
func (u unit32) HalveRounded(a ir.Vec) ir.Vec { return u.apply(urhadd, a, u.Literal(0)) }

// HalveDifference implements simd.DoublingMultiplier.
func (u unit32) HalveDifference(a, b ir.Vec) ir.Vec { return u.apply(shsub, a, b) }
