package amd64

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/butterfly/butterfly/gen/ir"
)

// Add implements simd.Integers.
func (u *unit) Add(a, b ir.Vec) ir.Vec { return u.simple(u.sized("VPADD"), a, b) }

// Sub implements simd.Integers.
func (u *unit) Sub(a, b ir.Vec) ir.Vec { return u.simple(u.sized("VPSUB"), a, b) }

// And implements simd.Integers.
func (u *unit) And(a, b ir.Vec) ir.Vec { return u.simple(u.pick("VPAND", "VPANDQ"), a, b) }

// Or implements simd.Integers.
func (u *unit) Or(a, b ir.Vec) ir.Vec { return u.simple(u.pick("VPOR", "VPORQ"), a, b) }

// Xor implements simd.Integers.
func (u *unit) Xor(a, b ir.Vec) ir.Vec { return u.simple(u.pick("VPXOR", "VPXORQ"), a, b) }

// Min implements simd.Integers.
func (u *unit) Min(a, b ir.Vec) ir.Vec {
	if !u.wide() && u.shape.Bits == 64 {
		return u.AddIfBelow(a, u.Sub(b, a), b, a)
	}
	return u.simple(u.sized("VPMINU"), a, b)
}

// Unwrap implements simd.Integers.
func (u *unit) Unwrap(lower, upper ir.Vec) ir.Vec {
	if !u.wide() && u.shape.Bits == 64 {
		return u.apply(instruction{opcode: "VBLENDVPD", latency: simpleLatency, registersOnly: true}, lower, upper, lower)
	}
	return u.Min(lower, upper)
}

// AddIfBelow implements simd.Integers.
func (u *unit) AddIfBelow(x, y, a, b ir.Vec) ir.Vec {
	switch {
	case u.wide():
		return u.maskedAdd(u.sized("VPCMPU"), x, y, a, b)
	case u.shape.Bits == 32:
		notBelow := u.simple("VPCMPEQD", u.Min(a, b), b)
		return u.Add(x, u.simple("VPANDN", notBelow, y))
	}
	sign := u.Literal(1 << 63) // AVX2 compares 64-bit lanes only as signed
	return u.Add(x, u.And(u.simple("VPCMPGTQ", u.Xor(b, sign), u.Xor(a, sign)), y))
}

// AddIfNegative implements simd.Integers.
func (u *unit) AddIfNegative(x, y ir.Vec) ir.Vec {
	if u.wide() {
		return u.maskedAdd(u.sized("VPCMP"), x, y, x, u.Literal(0))
	}
	return u.Add(x, u.And(u.simple(u.sized("VPCMPGT"), u.Literal(0), x), y))
}

// maskedAdd keeps a comparison and its use together, so one mask register
// serves them all.
func (u *unit) maskedAdd(compare string, x, y, a, b ir.Vec) ir.Vec {
	const lessThan = operand.U8(1)
	emit := func(dst ir.Place, args []ir.Place) {
		u.emit(compare, lessThan, u.operand(args[2]), u.operand(args[1]), comparison)
		u.emit(u.sized("VPADD"), u.operand(args[3]), u.operand(dst), comparison, u.operand(dst))
	}
	op := ir.Op{Name: compare, Latency: compareLatency + simpleLatency, Tied: true, LastFromMemory: true, Emit: emit}
	return u.f.Compute(op, x, a, b, y)
}

func (u *unit) shift(opcode string, a ir.Vec, bits int) ir.Vec {
	return u.apply(instruction{opcode: opcode, latency: simpleLatency, port: ir.PermutePort, immediate: operand.U8(bits), registersOnly: true}, a)
}

// ShiftLeft implements simd.Integers.
func (u *unit) ShiftLeft(a ir.Vec, bits int) ir.Vec { return u.shift(u.sized("VPSLL"), a, bits) }

// ShiftRight implements simd.Integers.
func (u *unit) ShiftRight(a ir.Vec, bits int) ir.Vec { return u.shift(u.sized("VPSRL"), a, bits) }

// ShiftLeftBy implements simd.Integers.
func (u *unit) ShiftLeftBy(a, bits ir.Vec) ir.Vec { return u.simple(u.sized("VPSLLV"), a, bits) }

// ShiftRightBy implements simd.Integers.
func (u *unit) ShiftRightBy(a, bits ir.Vec) ir.Vec { return u.simple(u.sized("VPSRLV"), a, bits) }

func (u *unit) multiply(opcode string, a, b ir.Vec) ir.Vec {
	return u.apply(instruction{opcode: opcode, latency: multiplyLatency, port: ir.MultiplyPort}, a, b)
}

func (u *unit) fused(opcode string, c, a, b ir.Vec) ir.Vec {
	return u.apply(instruction{opcode: opcode, latency: fusedLatency, port: ir.MultiplyPort, tied: true}, c, a, b)
}

// FAdd implements simd.Floats.
func (u *unit) FAdd(a, b ir.Vec) ir.Vec { return u.simple(u.float("VADD"), a, b) }

// FSub implements simd.Floats.
func (u *unit) FSub(a, b ir.Vec) ir.Vec { return u.simple(u.float("VSUB"), a, b) }

// FMul implements simd.Floats.
func (u *unit) FMul(a, b ir.Vec) ir.Vec { return u.multiply(u.float("VMUL"), a, b) }

// FDiv implements simd.Floats.
func (u *unit) FDiv(a, b ir.Vec) ir.Vec { return u.multiply(u.float("VDIV"), a, b) }

// FMulAdd implements simd.Floats.
func (u *unit) FMulAdd(c, a, b ir.Vec) ir.Vec { return u.fused(u.float("VFMADD231"), c, a, b) }

// FMulSub implements simd.Floats.
func (u *unit) FMulSub(c, a, b ir.Vec) ir.Vec { return u.fused(u.float("VFNMADD231"), c, a, b) }

// wideUnit64 has what AVX-512 adds for doubles.
type wideUnit64 struct{ unit64 }

// Truncate implements simd.Truncator.
func (u wideUnit64) Truncate(a ir.Vec) ir.Vec { return u.simple("VCVTTPD2QQ", a) }
