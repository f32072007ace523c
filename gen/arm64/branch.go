package arm64

import "github.com/butterfly/butterfly/gen/ir"

// JumpUnlessZero implements simd.Brancher.
func (u *unit) JumpUnlessZero(v ir.Vec, label string) {
	u.f.Branch(u.Or(v, u.apply(ext(vectorBytes/2), v, v)), func(v ir.Place) {
		u.scalarLine("FMOVD F%d, %s", v.Index, temporary)
		u.line("CBNZ %s, %s", temporary, label)
	})
}
