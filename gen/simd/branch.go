package simd

import "github.com/butterfly/butterfly/gen/ir"

// Brancher lets the data choose the code.
type Brancher interface {
	// JumpUnlessZero goes to a label of ir.Func.Escapable if any bit of v is set.
	JumpUnlessZero(v ir.Vec, label string)
}
