package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// leafBatch is how many leaves are prepared before the first is multiplied.
const leafBatch = 16

// Leaf writes products modulo x^Lanes - w and x^Lanes + w, the two children of
// a node. The terms of x^j·b are a window of ±w·b followed by b.
//
// Loads take those windows, and repeat the terms of a, without a vector pipe.
// But a load waits long for recent stores that it straddles, hence the batches.
func Leaf(b *Builder) {
	f := b.f
	l, counter := leaves{tree: b.newTree("parent"), taps: f.NewScalar(), signal: f.NewScalar()}, f.NewScalar()
	f.Batches(f.Len("dst"), leafBatch*b.Lanes, func(length func(ir.Scalar)) {
		// each runs a step on every leaf of the batch, in groups of a size.
		each := func(group int, u unrolling, step func(leaf int), finish func(leaves int)) {
			length(counter)
			f.PointAtLocals(l.signal, 2*leafBatch)
			b.loop(counter, group*b.Lanes, u, func(copies int) {
				for leaf := range copies * group {
					step(leaf)
				}
				f.Advance(2*copies*group*b.VectorBytes(), l.signal)
				finish(copies * group)
			})
		}
		f.Point(l.taps, f.Base("dst").At(0))
		each(2, unrolling{2, 200}, l.prepare, func(leaves int) {
			b.advance(leaves, "dst", "a", "b")
			l.next(leaves / 2)
		})
		each(1, products, l.multiply, func(leaves int) { f.Advance(leaves*b.VectorBytes(), l.taps) })
	})
}

// leaves is the state of Leaf. The terms of a wait in dst as taps, and those of
// ±w·b and b in the frame as the signal.
type leaves struct {
	tree
	taps, signal ir.Scalar
	// tap and term have the ranges of those.
	tap, term arith.Value
}

func (l *leaves) prepare(leaf int) {
	r := l.ring
	at := func(slice string) ir.Address { return l.f.Base(slice).At(leaf * l.VectorBytes()) }
	l.tap = r.Operand(l.load(at("a"), arith.ForwardValues))
	y := r.Read(l.loadFrom(at("b"), leaf%2 == 1), arith.ForwardValues)
	wrapped := y
	if leaf%2 == 1 {
		wrapped = r.Sub(l.zero(), r.Operand(y))
	}
	wrapped, l.term = r.Unify(r.Operand(l.twiddles(0, leaf/2, 1)(wrapped)), r.Operand(y))
	l.unit.Store(at("dst"), l.tap.Vec)
	l.unit.Store(l.signal.At(2*leaf*l.VectorBytes()), wrapped.Vec)
	l.unit.Store(l.signal.At((2*leaf+1)*l.VectorBytes()), l.term.Vec)
}

func (l *leaves) multiply(leaf int) {
	at := l.taps.At(leaf * l.VectorBytes())
	var windows, taps []arith.Value
	for j, window := range l.unit.LoadWindows(l.signal.At(2 * leaf * l.VectorBytes())) {
		windows = append(windows, l.term.Rearranged(window))
		taps = append(taps, l.tap.Rearranged(l.unit.Repeat(at.Plus(j*l.WordBytes()), 1)))
	}
	l.store(at, l.ring.SumOfProducts(windows, taps), arith.InverseValues)
}
