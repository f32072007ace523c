package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// short is a whole transform that stays in registers: one pass whose rows are
// single vectors, and the levels within those.
type short struct {
	tree
	levels int
	// leaves is at the first node of one vector.
	leaves tree
	v      []arith.Value
}

func (b *Builder) newShort() short {
	s := short{tree: b.newTree("node"), levels: MergedLevels(b.Shape, b.ring.Class().ModulusBits)}
	s.leaves = s.tree
	s.leaves.node = b.f.NewScalar()
	b.f.Point(s.leaves.node, s.node.At(0))
	b.f.ShiftLeft(s.leaves.node, s.levels)
	return s
}

func (s *short) at(slice string, row int) ir.Address {
	return s.f.Base(slice).At(row * s.VectorBytes())
}

func (s *short) read() {
	for row := range 1 << s.levels {
		s.v = append(s.v, s.load(s.at("a", row), arith.Residues))
	}
}

// ForwardShort writes a whole forward transform.
func ForwardShort(b *Builder) {
	s := b.newShort()
	s.read()
	b.mix(s.network(Forward, s.levels, 0), s.v)
	for row := 0; row < len(s.v); row += 2 {
		x, y := b.withinPair(Forward, s.leaves.laneButterflies(Forward), row/2, s.v[row], s.v[row+1])
		first, second := b.lastShuffle(Forward)(b.ring.Write(x, arith.Residues), b.ring.Write(y, arith.Residues))
		b.unit.Store(s.at("dst", row), first)
		b.unit.Store(s.at("dst", row+1), second)
	}
}

// InverseShort writes a whole inverse transform, and scales it.
func InverseShort(b *Builder) {
	s := b.newShort()
	s.read()
	for row := 0; row < len(s.v); row += 2 {
		x, y := b.withinPair(Inverse, s.leaves.laneButterflies(Inverse), row/2, s.v[row], s.v[row+1])
		s.v[row], s.v[row+1] = b.shuffleValues(b.lastShuffle(Inverse), b.inForm(x, arith.InverseValues), b.inForm(y, arith.InverseValues))
	}
	b.mix(s.lastNetwork(s.levels), s.v)
	for row, v := range s.v {
		b.store(s.at("dst", row), v, arith.Residues)
	}
}
