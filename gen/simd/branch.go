package simd

import "github.com/butterfly/butterfly/gen/ir"

// Brancher lets the data choose the code.
type Brancher interface {
	// JumpIfAny goes to a label of ir.Func.Escapable if any of the vectors has
	// any bit of the mask.
	JumpIfAny(vectors []ir.Vec, mask ir.Vec, label string)
}
