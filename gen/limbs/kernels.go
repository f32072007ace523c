package limbs

import (
	"math/bits"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// Builder writes one kernel of backend.WideKernels.
type Builder struct {
	*field
	f     *ir.Func
	quads simd.Quads
	class backend.WideClass
}

// NewBuilder starts a kernel whose limbs are multiplied in the given form.
func NewBuilder(f *ir.Func, u simd.Unit, form backend.WideForm) Builder {
	return Builder{&field{lanes: lanes{u}}, f, u.(simd.Quads), backend.WideClass{Lanes: u.Shape().Lanes, Form: form}}
}

// withModulus reads the constants of the argument m.
func (b Builder) withModulus() Builder {
	b.field = newField(b.Unit, b.class.Form, b.f.Arg("m"))
	return b
}

const (
	elementLog   = 5
	elementBytes = 1 << elementLog
	// stripLimb bounds the lower limbs in a strip.
	stripLimb = 1 << 58
)

func (b Builder) vectorBytes() int { return 8 * b.class.VectorWords() }

// stripReach bounds the numbers in a strip: a reduced one, and two products.
func (b Builder) stripReach() float64 { return 2*b.reach + 0.75 }

// load reads a vector of a strip. A fresh one is as Load left it.
func (b Builder) load(at ir.Address, fresh bool) number {
	x, each := number{lo: -b.stripReach(), hi: b.stripReach()}, limb{lo: -stripLimb, hi: stripLimb}
	if fresh {
		x, each = number{hi: 1}, limb{hi: radix - 1}
	}
	for i := range x.limbs {
		x.limbs[i] = each
		x.limbs[i].lane = b.Load(at.Plus(i * b.Shape().VectorBytes()))
	}
	return x.tight()
}

func (b Builder) store(at ir.Address, x number) {
	require("a number in a strip", x.lo, x.hi, -b.stripReach(), b.stripReach())
	for _, l := range x.limbs {
		require("a limb in a strip", l.lo, l.hi, -stripLimb, stripLimb)
	}
	b.put(at, x)
}

func (b Builder) put(at ir.Address, x number) {
	for i, l := range x.limbs {
		b.Store(at.Plus(i*b.Shape().VectorBytes()), b.biased(l, 0).lane)
	}
}

// adjacent returns the addresses of the elements of one vector in a slice.
func (b Builder) adjacent(first ir.Scalar) (at []ir.Address) {
	for lane := range b.class.Lanes {
		at = append(at, first.At(lane*elementBytes))
	}
	return at
}

// scattered returns the addresses that the argument lanes gives from an element,
// and a function to call whenever that has moved.
func (b Builder) scattered(first ir.Scalar) (at []ir.Address, moved func()) {
	f := b.f
	at, moved = []ir.Address{first.At(0)}, func() {}
	for _, name := range []string{"lanes_One", "lanes_Two"}[:min(b.class.Lanes/2, 2)] {
		step := f.Arg(name)
		f.ShiftLeft(step, elementLog)
		at = append(at, ir.Address{Base: first, Index: step})
	}
	if b.class.Lanes > 2 {
		both := f.NewScalar()
		f.Point(both, ir.Address{Base: at[1].Index, Index: at[2].Index})
		at = append(at, ir.Address{Base: first, Index: both})
	}
	if b.class.Lanes > 4 {
		fifth := f.NewScalar()
		for _, a := range at {
			at = append(at, ir.Address{Base: fifth, Index: a.Index})
		}
		moved = func() {
			f.LoadArg(fifth, "lanes_Four")
			f.ShiftLeft(fifth, elementLog)
			f.Point(fifth, ir.Address{Base: first, Index: fifth})
		}
	}
	return at, moved
}

// LoadStrip writes Load.
func (b Builder) LoadStrip() {
	f := b.f
	strip, src, to, stride, place := f.Base("strip"), f.Base("src"), f.Base("to"), f.Arg("stride"), f.NewScalar()
	f.ShiftLeft(stride, elementLog)
	at, moved := b.scattered(src)
	f.Loop(f.Len("to"), 1, func() {
		moved()
		f.LoadScalar(place, to.At(0))
		f.Point(place, ir.Address{Base: place, Index: place, Shift: 2}) // times five limbs
		f.ShiftLeft(place, bits.TrailingZeros(uint(b.Shape().VectorBytes())))
		b.put(ir.Address{Base: strip, Index: place}, b.unpacked(b.quads.LoadQuads(at), 0))
		f.Point(src, ir.Address{Base: src, Index: stride})
		f.Advance(8, to)
	})
}

// StoreStrip writes Store.
func (b Builder) StoreStrip() {
	b = b.withModulus()
	b.drain(func(x number) [4]ir.Vec { return b.canonical(b.reduced(x)) })
}

// MulStore writes MulStore.
func (b Builder) MulStore() {
	b = b.withModulus()
	factors := b.f.Base("factors")
	b.drain(func(x number) [4]ir.Vec {
		return b.canonical(b.product(x, b.unpacked(b.quads.LoadQuads(b.adjacent(factors)), 0)), number{})
	}, factors)
}

// drain writes what finish makes of each vector of the strip, and moves the
// pointers on by a vector of elements.
func (b Builder) drain(finish func(number) [4]ir.Vec, pointers ...ir.Scalar) {
	f := b.f
	dst, strip, to, place := f.Base("dst"), f.Base("strip"), f.Base("to"), f.NewScalar()
	at, moved := b.scattered(place)
	f.Loop(f.Len("to"), 1, func() {
		f.LoadScalar(place, to.At(0))
		f.ShiftLeft(place, elementLog)
		f.Point(place, ir.Address{Base: dst, Index: place})
		moved()
		b.quads.StoreQuads(at, finish(b.load(strip.At(0), false)))
		f.Advance(8, to)
		f.Advance(b.vectorBytes(), strip)
		f.Advance(b.class.Lanes*elementBytes, pointers...)
	})
}

// Mul writes Mul. Four times each factor makes up for dividing by 2^260.
func (b Builder) Mul() {
	b = b.withModulus()
	f := b.f
	dst, x, y, step := f.Base("dst"), f.Base("a"), f.Base("b"), f.Arg("step")
	f.ShiftLeft(step, elementLog)
	factor := func(at ir.Scalar) number { return b.unpacked(b.quads.LoadQuads(b.adjacent(at)), 2) }
	f.Loop(f.Len("dst"), b.class.Lanes, func() {
		b.quads.StoreQuads(b.adjacent(dst), b.canonical(b.product(factor(x), factor(y)), number{}))
		f.Advance(b.class.Lanes*elementBytes, dst, x)
		f.Point(y, ir.Address{Base: y, Index: step})
	})
}
