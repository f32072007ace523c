package amd64

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/butterfly/butterfly/gen/ir"
)

// Registers implements ir.Machine.
func (t *Target) Registers() (vectors, general int) { return t.tier.registers, len(scalars) }

// Begin implements ir.Machine.
func (t *Target) Begin(s ir.Signature, slots int) {
	t.file.Function(s.Name)
	t.file.SignatureExpr("func" + s.Format(plainType))
	if slots > 0 {
		// Go aligns frames to 8 bytes only, so take one more cache line and round up.
		const line = 64
		t.file.LEAQ(t.file.AllocLocal(slots*t.tier.vectorBytes+line).Offset(line-1), spillBase)
		t.file.ANDQ(operand.I8(-line), spillBase)
	}
	if t.needsLaneMasks {
		t.file.MOVL(operand.U32(0x5555), temporary.As32())
		t.file.KMOVW(temporary.As32(), evenLanes)
		t.file.KNOTW(evenLanes, oddLanes)
		t.needsLaneMasks = false
	}
}

// End implements ir.Machine.
func (t *Target) End() {
	t.file.VZEROUPPER()
	t.file.RET()
}

// Move implements ir.Machine.
func (t *Target) Move(dst, src ir.Place) {
	t.emit(t.pick("VMOVDQA", "VMOVDQA64"), t.operand(src), t.operand(dst))
}

// LoadArg implements ir.Machine.
func (t *Target) LoadArg(dst ir.Scalar, slot ir.Slot) { t.loadArg(scalar(dst), slot) }

func (t *Target) loadArg(dst reg.GPPhysical, slot ir.Slot) {
	if slot.Bytes == 4 {
		t.file.MOVL(argument(slot), dst.As32())
	} else {
		t.file.MOVQ(argument(slot), dst)
	}
}

// LoadScalar implements ir.Machine.
func (t *Target) LoadScalar(dst ir.Scalar, at ir.Address) { t.file.MOVQ(memory(at), scalar(dst)) }

// AddShifted implements ir.Machine.
func (t *Target) AddShifted(dst, a, b ir.Scalar, shift int) {
	t.file.LEAQ(memory(ir.Address{Base: a, Index: b, Shift: shift}), scalar(dst))
}

// AddImmediate implements ir.Machine.
func (t *Target) AddImmediate(dst, a ir.Scalar, n int) {
	switch {
	case n == 0:
		t.file.MOVQ(scalar(a), scalar(dst))
	case dst == a:
		t.file.ADDQ(operand.I32(n), scalar(dst))
	default:
		t.file.LEAQ(memory(a.At(n)), scalar(dst))
	}
}

// ShiftLeft implements ir.Machine.
func (t *Target) ShiftLeft(s ir.Scalar, bits int) { t.file.SHLQ(operand.U8(bits), scalar(s)) }

// Min implements ir.Machine.
func (t *Target) Min(s ir.Scalar, n int) {
	t.file.MOVQ(operand.I32(n), temporary)
	t.file.CMPQ(scalar(s), temporary)
	t.file.CMOVQGT(temporary, scalar(s))
}

// PointAtSlots implements ir.Machine.
func (t *Target) PointAtSlots(dst ir.Scalar) { t.file.MOVQ(spillBase, scalar(dst)) }

// Label implements ir.Machine.
func (t *Target) Label(name string) { t.file.Label(name) }

// JumpIfBelow implements ir.Machine.
func (t *Target) JumpIfBelow(s ir.Scalar, n int, label string) {
	t.file.CMPQ(scalar(s), operand.I32(n))
	t.file.JLT(operand.LabelRef(label))
}

// JumpIfAtLeast implements ir.Machine.
func (t *Target) JumpIfAtLeast(s ir.Scalar, n int, label string) {
	t.file.CMPQ(scalar(s), operand.I32(n))
	t.file.JGE(operand.LabelRef(label))
}
