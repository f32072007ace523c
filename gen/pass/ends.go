package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
)

// ForwardFirst writes the first two levels of a whole transform, from one slice
// into another.
func ForwardFirst(from Source) func(*Builder) {
	return func(b *Builder) {
		t := b.newTree("node")
		n, read := t.network(Forward, 2, 0), b.reader(from)
		t.eachColumn(b.f.Arg("width"), []string{"dst", "a"}, func(at quarter, _ bool) {
			v := make([]arith.Value, 4)
			for row := range v {
				v[row] = read(b.unit.Load(at("a", row)))
			}
			b.mix(n, v)
			for row := range v {
				b.store(at("dst", row), v[row], arith.ForwardValues)
			}
		})
	}
}

// InverseLast writes the last two levels of a whole transform. The
// multiplications that scale the result also apply the last twiddle.
func InverseLast(b *Builder) {
	t := b.newTree("node")
	n := t.network(Inverse, 2, 0)
	children, k, kw := n.butterfly, b.ring.Factor(b.factor("k")), b.ring.Factor(b.factor("kw"))
	n.butterfly = func(level, node int) butterfly {
		if level > 0 {
			return children(level, node)
		}
		return func(x, y arith.Value) (arith.Value, arith.Value) { return k(b.ring.Add(x, y)), kw(b.ring.Sub(x, y)) }
	}
	t.eachColumn(b.f.Arg("width"), []string{"a"}, func(at quarter, _ bool) {
		for row, v := range b.merged(n, at) {
			b.store(at("a", row), v, arith.Residues)
		}
	})
}
