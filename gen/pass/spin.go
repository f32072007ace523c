package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// Spin writes forward butterflies on registers alone. Every round starts from
// the same values, so none waits for another and the loop runs at the rate of
// the pipes.
func Spin(b *Builder) {
	t, a := b.newTree("node"), b.f.Base("a")
	mix := Forward.butterfly(b.ring, t.twiddles(0, 0, 1))
	n := network{Forward, arith.ForwardValues, 2, func(_, _ int) butterfly { return mix }}
	start := b.f.Variable(b.unit.Load(a.At(0))) // unlike a constant, it is not hoisted
	b.loop(b.f.Arg("rounds"), 1, unrolling{b.Registers / 4, 450}, func(copies int) {
		for range copies {
			v := make([]arith.Value, 4)
			for row := range v {
				v[row] = b.ring.Read(b.f.Get(start), n.form)
			}
			b.mix(n, v)
			for _, result := range v {
				b.f.Effect(ir.Op{Emit: func(ir.Place, []ir.Place) {}}, b.ring.Write(result, n.form))
			}
		}
	})
	b.run(n, true, func(row int) ir.Address { return a.At(row * b.VectorBytes()) })
}
