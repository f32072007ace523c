package amd64

import (
	"github.com/mmcloughlin/avo/reg"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// MulHalves implements simd.HalfMultiplier.
func (u *unit) MulHalves(a, b ir.Vec) ir.Vec { return u.multiply("VPMULUDQ", a, b) }

// UpperHalf implements simd.HalfMultiplier.
func (u *unit) UpperHalf(a ir.Vec) ir.Vec {
	if cheaper := u.upper[a]; cheaper != nil {
		return cheaper()
	}
	return u.simple("VMOVSHDUP", a)
}

// joinHalves makes 64-bit lanes from one half of each lane of lo and the same
// half of each lane of hi.
func (u *unit) joinHalves(lo, hi ir.Vec, upper bool) ir.Vec {
	if !u.wide() {
		if upper {
			lo = u.simple("VMOVSHDUP", lo)
		} else {
			hi = u.simple("VMOVSLDUP", hi)
		}
		return u.withImmediate("VPBLENDD", 0xaa, lo, hi)
	}
	u.needsLaneMasks = true
	merge := func(opcode string, mask reg.Register, kept, moved ir.Vec) ir.Vec {
		return u.apply(instruction{opcode: opcode, latency: simpleLatency, mask: mask}, kept, moved)
	}
	if upper {
		return merge("VMOVSHDUP", evenLanes, hi, lo)
	}
	return merge("VMOVSLDUP", oddLanes, lo, hi)
}

// unit32 keeps a Wide as the products of the even lanes and of the odd lanes.
type unit32 struct{ *unit }

// MulLow implements simd.Multiplier.
func (u unit32) MulLow(a, b ir.Vec) ir.Vec { return u.multiply("VPMULLD", a, b) }

// MulLowSub implements simd.Multiplier.
func (u unit32) MulLowSub(c, a, b ir.Vec) ir.Vec { return u.Sub(c, u.MulLow(a, b)) }

// MulWide implements simd.Multiplier.
func (u unit32) MulWide(sum simd.Wide, a, b ir.Vec) simd.Wide {
	return u.addProducts("VPMULUDQ", sum, a, b)
}

func (u unit32) addProducts(opcode string, sum simd.Wide, a, b ir.Vec) simd.Wide {
	even, odd := u.multiply(opcode, a, b), u.multiply(opcode, u.UpperHalf(a), u.UpperHalf(b))
	if sum == (simd.Wide{}) {
		return simd.Wide{even, odd}
	}
	return simd.Wide{u.simple("VPADDQ", sum[0], even), u.simple("VPADDQ", sum[1], odd)}
}

// High implements simd.Multiplier.
func (u unit32) High(w simd.Wide) ir.Vec { return u.joinHalves(w[0], w[1], true) }

// Low implements simd.Multiplier.
func (u unit32) Low(w simd.Wide) ir.Vec { return u.joinHalves(w[0], w[1], false) }

// MulWideByLow implements simd.WideMultiplier.
func (u unit32) MulWideByLow(w simd.Wide, b ir.Vec) simd.Wide {
	return simd.Wide{u.MulHalves(w[0], b), u.MulHalves(w[1], u.UpperHalf(b))}
}

// MulDigits implements simd.DigitMultiplier.
func (u unit32) MulDigits(a, b ir.Vec) ir.Vec { return u.multiply("VPMADDWD", a, b) }

// MulDigitsAdd implements simd.DigitMultiplier.
func (u unit32) MulDigitsAdd(c, a, b ir.Vec) ir.Vec {
	if u.wide() {
		return u.fused("VPDPWSSD", c, a, b)
	}
	return u.Add(u.MulDigits(a, b), c)
}

// signedUnit32 is AVX2, with the instruction that AVX-512 dropped.
type signedUnit32 struct {
	unit32
	halves
}

// MulSign implements simd.SignedMultiplier.
func (u signedUnit32) MulSign(a, b ir.Vec) ir.Vec { return u.simple("VPSIGND", a, b) }

// MulWideSigned implements simd.SignedMultiplier.
func (u signedUnit32) MulWideSigned(sum simd.Wide, a, b ir.Vec) simd.Wide {
	return u.addProducts("VPMULDQ", sum, a, b)
}

// unit64 keeps a Wide as its low and high words.
type unit64 struct{ *unit }

// MulLow implements simd.Multiplier.
func (u unit64) MulLow(a, b ir.Vec) ir.Vec {
	if u.wide() {
		return u.multiply("VPMULLQ", a, b)
	}
	cross := u.Add(u.MulHalves(a, u.UpperHalf(b)), u.MulHalves(u.UpperHalf(a), b))
	return u.Add(u.MulHalves(a, b), u.ShiftLeft(cross, 32))
}

// MulLowSub implements simd.Multiplier.
func (u unit64) MulLowSub(c, a, b ir.Vec) ir.Vec { return u.Sub(c, u.MulLow(a, b)) }

// MulWide implements simd.Multiplier.
func (u unit64) MulWide(sum simd.Wide, a, b ir.Vec) simd.Wide {
	// A product of halves has room for two more halves, so nothing carries.
	bottom := u.MulHalves(a, b)
	first := u.Add(u.MulHalves(u.UpperHalf(a), b), u.ShiftRight(bottom, 32))
	second := u.Add(u.MulHalves(a, u.UpperHalf(b)), u.And(first, u.Literal(1<<32-1)))
	top := u.MulHalves(u.UpperHalf(a), u.UpperHalf(b))
	lo := u.joinHalves(bottom, second, false)
	hi := u.Add(u.Add(top, u.ShiftRight(first, 32)), u.ShiftRight(second, 32))
	if sum == (simd.Wide{}) {
		return simd.Wide{lo, hi}
	}
	total := u.Add(sum[0], lo)
	return simd.Wide{total, u.AddIfBelow(u.Add(sum[1], hi), u.Literal(1), total, lo)}
}

// High implements simd.Multiplier.
func (u unit64) High(w simd.Wide) ir.Vec { return w[1] }

// Low implements simd.Multiplier.
func (u unit64) Low(w simd.Wide) ir.Vec { return w[0] }

// MulAddLow52 implements simd.Multiplier52.
func (u unit64) MulAddLow52(c, a, b ir.Vec) ir.Vec { return u.fused("VPMADD52LUQ", c, a, b) }

// MulAddHigh52 implements simd.Multiplier52.
func (u unit64) MulAddHigh52(c, a, b ir.Vec) ir.Vec { return u.fused("VPMADD52HUQ", c, a, b) }
