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
	var start [4]ir.Variable
	for row := range start {
		start[row] = b.f.Variable(b.unit.Load(a.At(row * b.VectorBytes())))
	}
	round := func(keep func(row int, v ir.Vec)) {
		v := make([]arith.Value, len(start))
		for row := range v {
			v[row] = b.ring.Read(b.f.Get(start[row]), n.form)
		}
		b.mix(n, v)
		for row := range v {
			keep(row, b.ring.Write(v[row], n.form))
		}
	}
	b.loop(b.f.Arg("rounds"), 1, unrolling{b.Registers / 4, 450}, func(copies int) {
		for range copies {
			round(func(_ int, v ir.Vec) { b.f.Effect(ir.Op{Emit: func(ir.Place, []ir.Place) {}}, v) })
		}
	})
	round(func(row int, v ir.Vec) { b.unit.Store(a.At(row*b.VectorBytes()), v) })
}
