package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/internal/backend"
)

func (b *Builder) bitwise(op backend.BitwiseOp) butterfly {
	r := b.ring
	return map[backend.BitwiseOp]butterfly{
		backend.Walsh:          func(x, y arith.Value) (_, _ arith.Value) { return r.Add(x, y), r.Sub(x, y) },
		backend.SubsetZeta:     func(x, y arith.Value) (_, _ arith.Value) { return x, r.Add(y, x) },
		backend.SubsetMobius:   func(x, y arith.Value) (_, _ arith.Value) { return x, r.Sub(y, x) },
		backend.SupersetZeta:   func(x, y arith.Value) (_, _ arith.Value) { return r.Add(x, y), y },
		backend.SupersetMobius: func(x, y arith.Value) (_, _ arith.Value) { return r.Sub(x, y), y },
	}[op]
}

// BitwiseLevels writes so many levels of a bitwise transform.
func BitwiseLevels(op backend.BitwiseOp, levels int) func(*Builder) {
	return func(b *Builder) {
		n := network{Forward, arith.Residues, levels, func(_, _ int) butterfly { return b.bitwise(op) }}
		b.eachNode(levels, func() network { return n }, func() {})
	}
}

// BitwiseLanes writes the levels of a bitwise transform that lie within a vector.
func BitwiseLanes(op backend.BitwiseOp) func(*Builder) {
	return func(b *Builder) {
		l := laneLevels{Forward, "a", b.readerOf(arith.Residues), arith.Residues}
		b.eachPair(l, func(_, _ int) butterfly { return b.bitwise(op) }, func(int) {})
	}
}
