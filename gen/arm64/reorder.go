package arm64

import "github.com/butterfly/butterfly/gen/ir"

// Transpose implements simd.Reorderer.
func (u *unit) Transpose(rows []ir.Vec) []ir.Vec {
	first, second := u.Zip(rows[0], rows[1])
	return []ir.Vec{first, second}
}

// Reverse implements simd.Reorderer.
func (u *unit) Reverse(a ir.Vec) ir.Vec { return u.Window(a, a, 1) }
