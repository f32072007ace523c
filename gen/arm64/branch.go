package arm64

import "github.com/butterfly/butterfly/gen/ir"

// JumpIfAny implements simd.Brancher.
func (u *unit) JumpIfAny(vectors []ir.Vec, mask ir.Vec, label string) {
	all := vectors[0]
	for _, v := range vectors[1:] {
		all = u.Or(all, v)
	}
	all = u.And(all, mask)
	u.f.Branch(func(args []ir.Place) {
		u.scalarLine("FMOVD F%d, %s", args[0].Index, temporary)
		u.line("CBNZ %s, %s", temporary, label)
	}, u.Or(all, u.apply(ext(vectorBytes/2), all, all)))
}
