package amd64

import (
	"github.com/mmcloughlin/avo/operand"

	"github.com/butterfly/butterfly/gen/ir"
)

// JumpUnlessZero implements simd.Brancher.
func (u *unit) JumpUnlessZero(v ir.Vec, label string) {
	u.f.Branch(v, func(v ir.Place) {
		if u.wide() {
			u.emit("VPTESTMD", u.operand(v), u.operand(v), comparison)
			u.emit("KORTESTW", comparison, comparison)
		} else {
			u.emit("VPTEST", u.operand(v), u.operand(v))
		}
		u.file.JNE(operand.LabelRef(label))
	})
}
