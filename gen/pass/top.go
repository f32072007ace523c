package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// A quarter gives the address of the current vector in one of the four rows
// of a slice argument.
type quarter func(slice string, row int) ir.Address

// eachColumn runs body on every column of the four rows of one node, whose
// twiddles are loaded, and moves the slices along.
func (t tree) eachColumn(width ir.Scalar, slices []string, body func(at quarter)) {
	r := rows{f: t.f, stride: t.f.Arg("stride"), triple: t.node} // the node is no longer needed
	r.scaleStride(t.WordBytes())
	t.loop(width, t.Lanes, t.columns(2), func(copies int) {
		for column := range copies {
			body(func(slice string, row int) ir.Address {
				r.pointers = []ir.Scalar{t.f.Base(slice)}
				return r.at(row).Plus(column * t.VectorBytes())
			})
		}
		t.advance(copies, slices...)
	})
}

// ForwardTop writes the first two levels of a transform, straight from its
// input. The multiplications that reduce and scale the words also apply the
// first twiddle.
func ForwardTop(b *Builder) {
	t := b.newTree("node")
	n, sources := t.network(Forward, 2, 0), []string{"row0", "row1", "row2", "row3"}
	t.eachColumn(b.f.Len("row0"), append(sources, "dst"), func(at quarter) {
		var v [4]arith.Value
		for row := range 2 {
			x, y := b.loadScaled(at(sources[row], 0), "k"), b.loadScaled(at(sources[row+2], 0), "kw")
			v[row], v[row+2] = b.ring.Add(x, y), b.ring.Sub(x, y)
		}
		for child := range 2 {
			x, y := n.butterfly(1, child)(v[2*child], v[2*child+1])
			b.store(at("dst", 2*child), x, arith.ForwardValues)
			b.store(at("dst", 2*child+1), y, arith.ForwardValues)
		}
	})
}

// merged returns the four rows of the argument a after an inverse network.
func (b *Builder) merged(n network, at quarter) []arith.Value {
	v := make([]arith.Value, 4)
	for row := range v {
		v[row] = b.load(at("a", row), arith.InverseValues)
	}
	b.mix(n, v)
	return v
}

// InverseTop writes the last two levels under node 0, straight to the output.
func InverseTop(b *Builder) {
	t := b.newTree("node")
	n := t.rootNetwork(Inverse)
	t.eachColumn(b.f.Arg("width"), []string{"dst", "a"}, func(at quarter) {
		for row, v := range b.merged(n, at) {
			b.store(at("dst", row), v, arith.Residues)
		}
	})
}

// InverseJoin writes the last two levels under a node, and adds them to and
// subtracts them from the residues of its sibling.
func InverseJoin(b *Builder) {
	t := b.newTree("node")
	n := t.network(Inverse, 2, 0)
	t.eachColumn(b.f.Arg("width"), []string{"lower", "upper", "a"}, func(at quarter) {
		for row, v := range b.merged(n, at) {
			x, y := b.load(at("lower", row), arith.Residues), b.ring.Operand(v)
			b.store(at("lower", row), b.ring.Add(x, y), arith.Residues)
			b.store(at("upper", row), b.ring.Sub(x, y), arith.Residues)
		}
	})
}
