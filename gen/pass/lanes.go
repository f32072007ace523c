package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// Lanes writes the levels that lie within a vector, on two nodes at a time.
//
// Zipping two vectors rotates the bits of each term's position. After each zip
// the partners of the next level face each other, and consecutive lanes belong
// to consecutive nodes, so the twiddles come straight from the table. One more
// zip restores the order.
func Lanes(d Direction) func(*Builder) {
	from, to := arith.ForwardValues, arith.Residues
	if d == Inverse {
		from, to = arith.Residues, arith.InverseValues
	}
	return func(b *Builder) {
		t, levels := b.newTree("node"), log2(b.Lanes)
		shuffle := b.unit.Zip
		if d == Inverse {
			shuffle = b.unit.Unzip
		}
		b.loop(b.f.Len("dst"), 2*b.Lanes, b.interleave(6), func(copies int) {
			for pair := range copies {
				at := func(slice string, i int) ir.Address { return b.f.Base(slice).At((2*pair + i) * b.VectorBytes()) }
				x, y := b.load(at("a", 0), from), b.load(at("a", 1), from)
				for step := range levels {
					x, y = b.ring.Unify(x, y)
					first, second := shuffle(x.Vec, y.Vec)
					level := d.level(step, levels)
					twiddled := t.twiddles(level, 2*pair<<level, 2<<level)
					x, y = d.butterfly(b.ring, x.Rearranged(first), y.Rearranged(second), twiddled)
				}
				first, second := shuffle(b.ring.Write(x, to), b.ring.Write(y, to))
				b.unit.Store(at("dst", 0), first)
				b.unit.Store(at("dst", 1), second)
			}
			b.advance(2*copies, "dst", "a")
			t.next(2 * copies)
		})
	}
}
