package limbs

import "github.com/butterfly/butterfly/gen/ir"

// Node says what a pass knows of its nodes.
type Node int

// The kinds of node, as in backend.WideKernels.
const (
	Any Node = iota
	Ones
	First
)

// Pass writes a pass of one or two levels.
func (b Builder) Pass(levels int, node Node) {
	b = b.withModulus()
	f, twiddleBytes := b.f, 8*b.class.TwiddleWords()
	strip, span, outer, inner, left := f.Base("strip"), f.Arg("span"), f.Base("outer"), f.Base("inner"), f.NewScalar()
	parts := []ir.Scalar{strip}
	for len(parts) < 1<<levels {
		parts = append(parts, f.NewScalar())
	}
	f.Loop(f.Arg("nodes"), 1, func() {
		for i, part := range parts[1:] {
			f.Point(part, ir.Address{Base: parts[i], Index: span, Shift: 3})
		}
		f.Point(left, span.At(0))
		f.Loop(left, b.class.VectorWords(), func() {
			b.butterflies(parts, node, outer.At(0), inner.At(0), inner.At(twiddleBytes))
			f.Advance(b.vectorBytes(), parts...)
		})
		f.Point(strip, parts[len(parts)-1].At(0))
		f.Advance(twiddleBytes, outer)
		f.Advance(2*twiddleBytes, inner)
	})
}

// butterflies runs the levels on one vector of each part. Whatever reaches the
// results without a product is reduced first, so ranges do not grow from pass to pass.
func (b Builder) butterflies(parts []ir.Scalar, node Node, outer, left, right ir.Address) {
	load := func(i int) number { return b.load(parts[i].At(0), node == First) }
	summand := func(i int) number {
		if node == First {
			return load(i)
		}
		return b.shortened(b.positive(b.reduced(load(i))))
	}
	product := func(i int) number {
		if node != Any {
			return summand(i)
		}
		return b.twiddled(load(i), outer)
	}
	finish := func(i int, x, t number) {
		b.store(parts[i].At(0), b.plus(x, t))
		b.store(parts[i+1].At(0), b.minus(x, t))
	}
	if len(parts) == 2 {
		t := product(1)
		finish(0, summand(0), t)
		return
	}

	t3 := product(3)
	t2 := product(2)
	var x1 number
	switch {
	case node != Any:
		x1 = summand(1)
	case b.stripReach()+b.reach < capacity/2:
		x1 = load(1)
	default:
		x1 = b.folded(load(1))
	}
	first, second := b.plus(x1, t3), b.minus(x1, t3)
	x0 := summand(0)
	if node == Any {
		first = b.twiddled(first, left)
	}
	finish(0, b.plus(x0, t2), first)
	second = b.twiddled(second, right)
	finish(2, b.minus(x0, t2), second)
}
