package simd

import "github.com/butterfly/butterfly/gen/ir"

// Reorderer has the shuffles of the floating-point transforms, on 64-bit lanes.
type Reorderer interface {
	// Transpose returns the columns of a square of Lanes rows.
	Transpose(rows []ir.Vec) []ir.Vec
	// Reverse returns the lanes in the opposite order.
	Reverse(a ir.Vec) ir.Vec
}
