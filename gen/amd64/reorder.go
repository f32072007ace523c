package amd64

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// Transpose implements simd.Reorderer.
func (u *unit) Transpose(rows []ir.Vec) []ir.Vec { return u.transpose(rows, u.shape.WordBytes()) }

// TransposePairs implements simd.Pairs.
func (u *unit) TransposePairs(rows []ir.Vec) []ir.Vec {
	return u.transpose(rows, 2*u.shape.WordBytes())
}

func (u *unit) transpose(rows []ir.Vec, elementBytes int) []ir.Vec {
	return simd.Transpose(rows, func(a, b ir.Vec, distance int) (_, _ ir.Vec) { return u.exchange(a, b, distance*elementBytes) })
}

// exchange is one round of a transposition, on runs of so many bytes. The first
// rounds work within 128-bit blocks, and the others separate the even blocks from
// the odd ones.
func (u *unit) exchange(a, b ir.Vec, bytes int) (_, _ ir.Vec) {
	switch {
	case bytes == 4:
		alternate := func(lanes int) ir.Vec {
			return u.withImmediate("VPERMILPS", 0xd8, u.withImmediate("VSHUFPS", lanes, a, b))
		}
		return alternate(0x88), alternate(0xdd)
	case bytes == 8:
		return u.simple("VUNPCKLPD", a, b), u.simple("VUNPCKHPD", a, b)
	case u.wide():
		return u.withImmediate("VSHUFF64X2", 0x88, a, b), u.withImmediate("VSHUFF64X2", 0xdd, a, b)
	}
	return u.swapHalves(a, b)
}

// Reverse implements simd.Reorderer.
func (u *unit) Reverse(a ir.Vec) ir.Vec {
	switch {
	case u.wide():
		return u.simple(u.float("VPERM"), u.table("reverse", func(i int) int { return u.shape.Lanes - 1 - i }), a)
	case u.shape.Bits == 64:
		return u.withImmediate("VPERMPD", 0x1b, a)
	}
	return u.Swap(u.ReversePairs(a))
}

// ReversePairs implements simd.Pairs.
func (u *unit) ReversePairs(a ir.Vec) ir.Vec {
	switch lanes := u.shape.Lanes; {
	case u.wide():
		return u.simple(u.float("VPERM"), u.table("reversePairs", func(i int) int { return (lanes - 1 - i) ^ 1 }), a)
	case lanes == 4:
		return u.withImmediate("VPERMPD", 0x4e, a)
	}
	return u.withImmediate("VPERMPD", 0x1b, a)
}

// Swap implements simd.Pairs.
func (u *unit) Swap(a ir.Vec) ir.Vec {
	if u.shape.Bits == 32 {
		return u.withImmediate("VPERMILPS", 0xb1, a)
	}
	return u.withImmediate("VPERMILPD", 0x55, a)
}

// Trade implements simd.Pairs.
func (u *unit) Trade(a, b ir.Vec) (re, im ir.Vec) { return u.exchange(a, b, u.shape.WordBytes()) }

// PairLiteral implements simd.Pairs.
func (u *unit) PairLiteral(re, im uint64) ir.Vec {
	name := fmt.Sprintf("pair%x_%x_", re, im)
	if u.shape.Bits == 32 {
		return u.constant(name, "VPBROADCASTQ", operand.U64(re|im<<32))
	}
	opcode := u.pick("VBROADCASTI128", "VBROADCASTI32X4")
	if u.narrow() {
		opcode = u.unalignedMove()
	}
	return u.constant(name, opcode, operand.U64(re), operand.U64(im))
}

// LoadParts implements simd.Pairs. These loads take no vector pipe.
func (u *unit) LoadParts(at ir.Address) (re, im ir.Vec) {
	bytes := u.tier.vectorBytes
	if u.shape.Bits == 32 {
		return u.read("VMOVSLDUP", at, bytes), u.read("VMOVSHDUP", at, bytes)
	}
	return u.read("VMOVDDUP", at, bytes), u.read("VMOVDDUP", at.Plus(8), bytes)
}

// StorePair implements simd.Pairs.
func (u *unit) StorePair(at ir.Address, v ir.Vec) {
	if u.shape.Bits == 64 {
		u.Store(at, v)
	} else {
		u.write("VMOVQ", at, 8, v)
	}
}

// MulPairs implements simd.Pairs.
func (u *unit) MulPairs(a, re, im ir.Vec, conjugate bool) ir.Vec {
	opcode := "VFMADDSUB231"
	if conjugate {
		opcode = "VFMSUBADD231"
	}
	return u.fused(u.float(opcode), u.FMul(u.Swap(a), im), a, re)
}
