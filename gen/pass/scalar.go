package pass

import "github.com/butterfly/butterfly/gen/arith"

// LanesOfWords is ForwardLanes or InverseLanes for a unit of single words, in a
// class that counts so many of them as a vector.
func LanesOfWords(d Direction, lanes int) func(*Builder) {
	from, to := arith.ForwardValues, arith.Residues
	if d == Inverse {
		from, to = arith.Residues, arith.InverseValues
	}
	return func(b *Builder) {
		t := b.newTree("node")
		b.f.Loop(b.f.Len("dst"), lanes, func() {
			v := make([]arith.Value, lanes)
			for i := range v {
				v[i] = b.load(b.cursor(i)("a"), from)
			}
			b.mix(t.network(d, log2(lanes), 0), v)
			for i := range v {
				b.store(b.cursor(i)("dst"), v[i], to)
			}
			b.advance(lanes, "dst", "a")
			t.next(1)
		})
	}
}
