package pass

import "github.com/butterfly/butterfly/gen/arith"

// Weigh writes dst[i] = a[i] times the twiddle of node+i, for residues.
func Weigh(b *Builder) {
	t := b.newTree("node")
	b.loop(b.f.Len("dst"), b.Lanes, pointwise, func(copies int) {
		for i := range copies {
			b.weigh(b.cursor(i), t.twiddles(0, i*b.Lanes, b.Lanes))
		}
		b.advance(copies, "dst", "a")
		t.next(copies * b.Lanes)
	})
}

// WeighRows is Weigh with one twiddle for each row of a matrix.
func WeighRows(b *Builder) {
	t, width := b.newTree("node"), b.f.NewScalar()
	b.f.Loop(b.f.Arg("rows"), 1, func() {
		b.f.LoadArg(width, "width")
		times := t.twiddles(0, 0, 1)
		b.f.Loop(width, b.Lanes, func() {
			b.weigh(b.cursor(0), times)
			b.advance(1, "dst", "a")
		})
		t.next(1)
	})
}

func (b *Builder) weigh(at cursor, times arith.Twiddle) {
	b.store(at("dst"), times(b.load(at("a"), arith.Residues)), arith.Residues)
}
