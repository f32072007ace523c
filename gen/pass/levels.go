package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// MergedLevels returns the most levels that are worth merging. Three need 32
// registers, and more if the modulus fills a 64-bit lane. With 16 lanes they
// measure no faster, and their code crowds out the other kernels of a product.
func MergedLevels(s simd.Shape, modulusBits int) int {
	if s.Registers < 32 || modulusBits == 64 || s.Lanes == 16 {
		return 2
	}
	return 3
}

// Levels writes a pass of radix 2^levels. All lanes share each twiddle.
func Levels(d Direction, levels int) func(*Builder) {
	return func(b *Builder) {
		t := b.newTree("node")
		b.eachNode(levels, func() network { return t.network(d, levels, 0) }, func() { t.next(1) })
	}
}

// ForwardRoot writes the forward pass of two levels for node 0.
func ForwardRoot(b *Builder) {
	t := b.newTree("node")
	b.eachNode(2, func() network { return t.rootNetwork(Forward) }, func() {})
}

// rootNetwork is the network of two levels under node 0, where three of the
// four butterflies have the twiddle 1.
func (t tree) rootNetwork(d Direction) network {
	n, plain := t.network(d, 2, 0), d.butterfly(t.ring, t.ring.Shrink)
	general := n.butterfly
	n.butterfly = func(level, node int) butterfly {
		if node == 0 {
			return plain
		}
		return general(level, node)
	}
	return n
}

// Bottom writes the pass whose rows are single vectors. With no columns to
// interleave, it interleaves nodes.
func Bottom(d Direction) func(*Builder) {
	return func(b *Builder) {
		t, levels := b.newTree("node"), MergedLevels(b.Shape, b.ring.Class().ModulusBits)
		b.loop(b.f.Len("a"), b.Lanes<<levels, columns(levels), func(copies int) {
			for node := range copies {
				b.run(t.network(d, levels, node), node == copies-1, func(row int) ir.Address {
					return b.f.Base("a").At((node<<levels + row) * b.VectorBytes())
				})
			}
			b.advance(copies<<levels, "a")
			t.next(copies)
		})
	}
}

// A network is the butterflies of a few levels under one node.
type network struct {
	direction Direction
	form      arith.Form
	levels    int
	butterfly func(level, node int) butterfly
}

// network loads the twiddles of so many levels under the node that is offset
// past the current one.
func (t tree) network(d Direction, levels, offset int) network {
	butterflies := make([][]butterfly, levels)
	for level := range butterflies {
		for node := range 1 << level {
			butterflies[level] = append(butterflies[level], d.butterfly(t.ring, t.twiddles(level, offset<<level+node, 1)))
		}
	}
	return network{d, d.form(), levels, func(level, node int) butterfly { return butterflies[level][node] }}
}

// eachNode runs a network on the columns of each node. It calls start before a
// node and finish after it.
func (b *Builder) eachNode(levels int, start func() network, finish func()) {
	f, rows, width := b.f, b.newRows(levels), b.f.NewScalar()
	f.Loop(f.Arg("count"), 1, func() {
		rows.start()
		f.LoadArg(width, "width")
		n := start()
		b.loop(width, b.Lanes, columns(levels), func(copies int) {
			for column := range copies {
				b.run(n, column == copies-1, func(row int) ir.Address { return rows.at(row).Plus(column * b.VectorBytes()) })
			}
			rows.advance(copies * b.VectorBytes())
		})
		rows.nextNode()
		finish()
	})
}

// run applies a network to one vector from each of its rows. Unless last is
// set, more words follow the last of them.
func (b *Builder) run(n network, last bool, at func(row int) ir.Address) {
	v := make([]arith.Value, 1<<n.levels)
	for row := range v {
		v[row] = b.ring.Read(b.loadFrom(at(row), last && row == len(v)-1), n.form)
	}
	b.mix(n, v)
	for row := range v {
		b.store(at(row), v[row], n.form)
	}
}

// mix applies a network to values.
func (b *Builder) mix(n network, v []arith.Value) {
	if n.direction == Forward {
		v[0] = b.ring.Shrink(v[0]) // the one row that no twiddle reduces
	}
	for step := range n.levels {
		level := n.direction.level(step, n.levels)
		half := len(v) >> (level + 1)
		for node := range 1 << level {
			for x := 2 * half * node; x < 2*half*node+half; x++ {
				v[x], v[x+half] = n.butterfly(level, node)(v[x], v[x+half])
			}
		}
	}
}
