package pass

import (
	"slices"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// ForwardLanes writes the levels of a forward transform that lie within a vector.
func ForwardLanes(b *Builder) {
	b.lanes(laneLevels{Forward, "dst", b.readerOf(arith.ForwardValues), arith.Residues})
}

// InverseLanes writes those of an inverse transform.
func InverseLanes(from Source) func(*Builder) {
	return func(b *Builder) { b.lanes(laneLevels{Inverse, "dst", b.reader(from), arith.InverseValues}) }
}

func (b *Builder) lanes(l laneLevels) {
	t := b.newTree("node")
	b.eachPair(l, func(level, pair int) butterfly {
		return l.direction.butterfly(b.ring, t.twiddles(level, 2*pair<<level, 2<<level))
	}, t.next)
}

// laneLevels describes a kernel that reads the argument a and writes dst.
type laneLevels struct {
	direction Direction
	dst       string
	read      reader
	to        arith.Form
}

// eachPair runs the levels within a vector on two vectors at a time, and tells
// finish how many vectors each round has done.
//
// Zipping two vectors rotates the bits of each term's position. After each zip
// the partners of the next level face each other, and consecutive lanes belong
// to consecutive nodes, so twiddles come straight from the table. One more zip
// restores the order.
func (b *Builder) eachPair(l laneLevels, mix func(level, pair int) butterfly, finish func(vectors int)) {
	levels, shuffle := log2(b.Lanes), b.unit.Zip
	if l.direction == Inverse {
		shuffle = b.unit.Unzip
	}
	b.loop(b.f.Len(l.dst), 2*b.Lanes, inLanes, func(copies int) {
		for pair := range copies {
			at := func(slice string, i int) ir.Address { return b.f.Base(slice).At((2*pair + i) * b.VectorBytes()) }
			x, y := l.read(b.unit.Load(at("a", 0))), l.read(b.unit.Load(at("a", 1)))
			for step := range levels {
				x, y = b.ring.Unify(x, y)
				first, second := shuffle(x.Vec, y.Vec)
				x, y = mix(l.direction.level(step, levels), pair)(x.Rearranged(first), y.Rearranged(second))
			}
			first, second := shuffle(b.ring.Write(x, l.to), b.ring.Write(y, l.to))
			b.unit.Store(at(l.dst, 0), first)
			b.unit.Store(at(l.dst, 1), second)
		}
		b.advance(2*copies, slices.Compact([]string{l.dst, "a"})...)
		finish(2 * copies)
	})
}
