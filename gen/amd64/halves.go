package amd64

import "github.com/butterfly/butterfly/gen/ir"

// halves has the shuffles of AVX2, whose vectors are two halves of 128 bits.
type halves struct{ u *unit }

// halvedUnit64 is AVX2 on 64-bit lanes.
type halvedUnit64 struct {
	unit64
	halves
}

// TradeHalves implements simd.Halves.
func (h halves) TradeHalves(a, b ir.Vec) (lo, hi ir.Vec) { return h.u.swapHalves(a, b) }

// swapHalves returns the low 128 bits of a and b, then the high ones, on AVX2.
func (u *unit) swapHalves(a, b ir.Vec) (lo, hi ir.Vec) {
	return u.crossLanes("VPERM2I128", 0x20, a, b), u.crossLanes("VPERM2I128", 0x31, a, b)
}

// ZipHalves implements simd.Halves.
func (h halves) ZipHalves(a, b ir.Vec) (lo, hi ir.Vec) {
	if h.u.shape.Bits == 32 {
		return h.u.simple("VPUNPCKLDQ", a, b), h.u.simple("VPUNPCKHDQ", a, b)
	}
	return h.u.simple("VPUNPCKLQDQ", a, b), h.u.simple("VPUNPCKHQDQ", a, b)
}

// UnzipHalves implements simd.Halves.
func (h halves) UnzipHalves(lo, hi ir.Vec) (a, b ir.Vec) {
	if h.u.shape.Bits == 32 {
		return h.u.withImmediate("VSHUFPS", 0x88, lo, hi), h.u.withImmediate("VSHUFPS", 0xdd, lo, hi)
	}
	return h.ZipHalves(lo, hi)
}

// RepeatInHalves implements simd.Halves, by a blend, which any pipe can do.
func (h halves) RepeatInHalves(at ir.Address, words int) ir.Vec {
	u, bytes := h.u, words/2*h.u.shape.WordBytes()
	if words == u.shape.Lanes {
		return u.Load(at)
	}
	v := u.withImmediate("VPBLENDD", 0xf0, u.Repeat(at, words/2), u.Repeat(at.Plus(bytes), words/2))
	if bytes == 4 {
		u.upper[v] = func() ir.Vec { return v }
	}
	return v
}
