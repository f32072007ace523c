package amd64

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/butterfly/butterfly/gen/ir"
)

// JumpIfAny implements simd.Brancher.
func (u *unit) JumpIfAny(vectors []ir.Vec, mask ir.Vec, label string) {
	const orOfThree = operand.U8(0xfe)
	all, rest := vectors[0], vectors[1:]
	for ; u.wide() && len(rest) >= 2; rest = rest[2:] {
		all = u.apply(instruction{opcode: "VPTERNLOGQ", latency: simpleLatency, immediate: orOfThree, tied: true}, all, rest[0], rest[1])
	}
	for _, v := range rest {
		all = u.Or(all, v)
	}
	u.f.Branch(func(args []ir.Place) {
		if u.wide() {
			u.emit("VPTESTMD", u.operand(args[0]), u.operand(args[1]), comparison)
			u.emit("KORTESTW", comparison, comparison)
		} else {
			u.emit("VPTEST", u.operand(args[0]), u.operand(args[1]))
		}
		u.file.JNE(operand.LabelRef(label))
	}, all, mask)
}
