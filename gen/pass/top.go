package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// A quarter gives the address of the current vector in one of the four rows
// of a slice argument.
type quarter func(slice string, row int) ir.Address

// rowNames are the arguments of a kernel that takes each row as a slice of its own.
var rowNames = [4]string{"row0", "row1", "row2", "row3"}

// eachColumn runs body on every column of the four rows of one node, whose
// twiddles are loaded, and moves the slices along. A column that is not last has
// another after it.
func (t tree) eachColumn(width ir.Scalar, slices []string, body func(at quarter, last bool)) {
	r := rows{f: t.f, stride: t.f.Arg("stride"), triple: t.node} // the node is no longer needed
	r.scaleStride(t.WordBytes())
	t.loop(width, t.Lanes, columns(2), func(copies int) {
		for column := range copies {
			body(func(slice string, row int) ir.Address {
				r.pointers = []ir.Scalar{t.f.Base(slice)}
				return r.at(row).Plus(column * t.VectorBytes())
			}, column == copies-1)
		}
		t.advance(copies, slices...)
	})
}

// streamed returns an address in the caller's memory, and prefetches past it. The
// hardware would start afresh at each small page of each row.
func (b *Builder) streamed(at ir.Address) ir.Address {
	const line, distance = 64, 1024
	if at.Offset%line == 0 {
		b.unit.Prefetch(at.Plus(distance))
	}
	return at
}

// scaledRow reads the current vector of a row of words, times a factor.
func (b *Builder) scaledRow(at quarter, last bool, row int, factor string) arith.Value {
	return b.scaled(b.loadFrom(b.streamed(at(rowNames[row], 0)), last), factor)
}

// ForwardTop writes the first two levels of a transform, straight from its
// input. The multiplications that reduce and scale the words also apply the
// first twiddle.
func ForwardTop(b *Builder) {
	t := b.newTree("node")
	n := t.network(Forward, 2, 0)
	t.eachColumn(b.f.Len("row0"), append(rowNames[:], "dst"), func(at quarter, last bool) {
		var v [4]arith.Value
		for row := range 2 {
			x, y := b.scaledRow(at, last, row, "k"), b.scaledRow(at, last, row+2, "kw")
			v[row], v[row+2] = b.ring.Add(x, y), b.ring.Sub(x, y)
		}
		for child := range 2 {
			x, y := n.butterfly(1, child)(v[2*child], v[2*child+1])
			b.store(at("dst", 2*child), x, arith.ForwardValues)
			b.store(at("dst", 2*child+1), y, arith.ForwardValues)
		}
	})
}

// ForwardHalf is ForwardTop for node 0 and an input whose upper half is zero.
// The first level only copies, and half of the second has the twiddle 1.
func ForwardHalf(b *Builder) {
	t := b.newTree("node")
	n := t.rootNetwork(Forward)
	t.eachColumn(b.f.Len("row0"), []string{"row0", "row1", "dst"}, func(at quarter, last bool) {
		x, y := b.scaledRow(at, last, 0, "k"), b.scaledRow(at, last, 1, "k")
		for child := range 2 {
			sum, difference := n.butterfly(1, child)(x, y)
			b.store(at("dst", 2*child), sum, arith.ForwardValues)
			b.store(at("dst", 2*child+1), difference, arith.ForwardValues)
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
	t.eachColumn(b.f.Len("row0"), append(rowNames[:], "a"), func(at quarter, _ bool) {
		for row, v := range b.merged(n, at) {
			b.store(b.streamed(at(rowNames[row], 0)), v, arith.Residues)
		}
	})
}

// InverseJoin writes the last two levels under a node, and adds them to and
// subtracts them from the residues of its sibling.
func InverseJoin(b *Builder) {
	t := b.newTree("node")
	n := t.network(Inverse, 2, 0)
	t.eachColumn(b.f.Arg("width"), []string{"lower", "upper", "a"}, func(at quarter, _ bool) {
		for row, v := range b.merged(n, at) {
			x, y := b.load(b.streamed(at("lower", row)), arith.Residues), b.inForm(v, arith.Residues)
			b.store(at("lower", row), b.ring.Add(x, y), arith.Residues)
			b.store(b.streamed(at("upper", row)), b.ring.Sub(x, y), arith.Residues)
		}
	})
}
