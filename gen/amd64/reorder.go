package amd64

import (
	"slices"

	"github.com/butterfly/butterfly/gen/ir"
)

// Transpose implements simd.Reorderer.
func (u unit64) Transpose(rows []ir.Vec) []ir.Vec {
	v := slices.Clone(rows)
	for distance := 1; distance < len(v); distance *= 2 {
		for i := range v {
			if i&distance == 0 {
				v[i], v[i+distance] = u.exchange(v[i], v[i+distance], distance)
			}
		}
	}
	return v
}

// exchange is one round of a transposition. The first works within 128-bit
// blocks, and the others separate the even blocks from the odd ones.
func (u unit64) exchange(a, b ir.Vec, distance int) (_, _ ir.Vec) {
	switch {
	case distance == 1:
		return u.simple("VUNPCKLPD", a, b), u.simple("VUNPCKHPD", a, b)
	case u.wide():
		return u.withImmediate("VSHUFF64X2", 0x88, a, b), u.withImmediate("VSHUFF64X2", 0xdd, a, b)
	}
	return u.swapHalves(a, b)
}

// Reverse implements simd.Reorderer.
func (u unit64) Reverse(a ir.Vec) ir.Vec {
	if u.wide() {
		return u.simple("VPERMPD", u.table("reverse", func(i int) int { return u.shape.Lanes - 1 - i }), a)
	}
	return u.withImmediate("VPERMPD", 0x1b, a)
}
