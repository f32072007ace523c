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
				v[row] = read(b.get("a", at("a", row)))
			}
			b.mix(n, v)
			for row := range v {
				b.store(at("dst", row), v[row], arith.ForwardValues)
			}
		})
	}
}

// lastNetwork is the inverse network at the top of a whole transform. The
// multiplications that scale the result by k also apply the last twiddle.
func (t tree) lastNetwork(levels int) network {
	n, r := t.network(Inverse, levels, 0), t.ring
	children, k, kw := n.butterfly, r.Factor(t.factor("k")), r.Factor(t.factor("kw"))
	n.butterfly = func(level, node int) butterfly {
		if level > 0 {
			return children(level, node)
		}
		return func(x, y arith.Value) (arith.Value, arith.Value) { return k(r.Add(x, y)), kw(r.Sub(x, y)) }
	}
	return n
}

// InverseLast writes the last two levels of a whole transform, and scales it.
func InverseLast(b *Builder) {
	t := b.newTree("node")
	n := t.lastNetwork(2)
	t.eachColumn(b.f.Arg("width"), []string{"dst", "a"}, func(at quarter, _ bool) {
		for row, v := range b.merged(n, at) {
			b.put("dst", at("dst", row), b.ring.Write(v, arith.Residues))
		}
	})
}
