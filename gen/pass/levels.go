package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// MergedLevels returns the most levels whose rows and twiddles fit the registers.
func MergedLevels(s simd.Shape) int { return log2(s.Registers) - 2 }

// Levels writes a pass of radix 2^levels. All lanes share each twiddle.
func Levels(d Direction, levels int) func(*Builder) {
	return func(b *Builder) {
		t := b.newTree("node")
		b.eachNode(levels, func() network { return t.network(d, levels) }, func() { t.next(1) })
	}
}

// A network is the butterflies of a few levels under one node.
type network struct {
	direction Direction
	form      arith.Form
	levels    int
	butterfly func(level, node int) butterfly
}

// network loads the twiddles of so many levels under the current node.
func (t tree) network(d Direction, levels int) network {
	butterflies := make([][]butterfly, levels)
	for level := range butterflies {
		for node := range 1 << level {
			butterflies[level] = append(butterflies[level], d.butterfly(t.ring, t.twiddles(level, node, 1)))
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
		b.loop(width, b.Lanes, b.interleave(3<<levels), func(copies int) {
			for column := range copies {
				b.run(n, func(row int) ir.Address { return rows.at(row).Plus(column * b.VectorBytes()) })
			}
			rows.advance(copies * b.VectorBytes())
		})
		rows.nextNode()
		finish()
	})
}

// run applies a network to one vector from each of its rows.
func (b *Builder) run(n network, at func(row int) ir.Address) {
	v := make([]arith.Value, 1<<n.levels)
	for row := range v {
		v[row] = b.load(at(row), n.form)
	}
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
	for row := range v {
		b.store(at(row), v[row], n.form)
	}
}

// rows addresses the rows of a node with one pointer for every four.
type rows struct {
	f                    *ir.Func
	levels               int
	node, stride, triple ir.Scalar
	pointers             []ir.Scalar
}

func (b *Builder) newRows(levels int) rows {
	f := b.f
	r := rows{f: f, levels: levels, node: f.Base("a"), stride: f.Arg("stride"), triple: f.NewScalar()}
	f.ShiftLeft(r.stride, log2(b.WordBytes()))
	f.Point(r.triple, ir.Address{Base: r.stride, Index: r.stride, Shift: 1})
	for range (1<<levels + 3) / 4 {
		r.pointers = append(r.pointers, f.NewScalar())
	}
	return r
}

func (r rows) start() {
	at := r.node.At(0)
	for _, pointer := range r.pointers {
		r.f.Point(pointer, at)
		at = ir.Address{Base: pointer, Index: r.stride, Shift: 2}
	}
}

func (r rows) at(row int) ir.Address {
	at := [4]ir.Address{{}, {Index: r.stride}, {Index: r.stride, Shift: 1}, {Index: r.triple}}[row%4]
	at.Base = r.pointers[row/4]
	return at
}

func (r rows) advance(bytes int) { r.f.Advance(bytes, r.pointers...) }

func (r rows) nextNode() {
	r.f.Point(r.node, ir.Address{Base: r.node, Index: r.stride, Shift: r.levels})
}
