package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// slide returns the sum over j of tap j times the window of lo and hi that
// starts j lanes before hi, divided by R.
func (b *Builder) slide(lo, hi arith.Value, tap func(j int) arith.Value) arith.Value {
	lo, hi = b.ring.Unify(lo, hi)
	var windows, taps []arith.Value
	for j := range b.Lanes {
		windows = append(windows, hi.Rearranged(b.unit.Window(lo.Vec, hi.Vec, b.Lanes-j)))
		taps = append(taps, tap(j))
	}
	return b.ring.SumOfProducts(windows, taps)
}

// Leaf writes products modulo x^Lanes - w and x^Lanes + w, the two children of
// a node. The terms of x^j·b are a window of ±w·b followed by b.
func Leaf(b *Builder) {
	t := b.newTree("parent")
	b.loop(b.f.Len("dst"), 2*b.Lanes, products, func(copies int) {
		// Each pair is prepared a round early, so that its taps reach memory in time.
		var finish []func()
		for pair := range copies + 1 {
			earlier := finish
			if finish = nil; pair < copies {
				finish = append(finish, t.prepareLeaf(2*pair), t.prepareLeaf(2*pair+1))
			}
			for _, f := range earlier {
				f()
			}
		}
		b.advance(2*copies, "dst", "a", "b")
		t.next(copies)
	})
}

// prepareLeaf reduces the operands of leaf i, and returns the rest of the work.
func (t tree) prepareLeaf(i int) (finish func()) {
	r := t.ring
	at := func(slice string) ir.Address { return t.f.Base(slice).At(i * t.VectorBytes()) }
	x, y := r.Operand(t.load(at("a"), arith.ForwardValues)), r.Operand(t.load(at("b"), arith.ForwardValues))
	wrapped := y
	if i%2 == 1 {
		wrapped = r.Sub(t.zero(), y)
	}
	wrapped = r.Operand(t.twiddles(0, i/2, 1)(wrapped))
	t.unit.Store(at("dst"), x.Vec) // loads broadcast for free, and shuffles do not
	return func() {
		t.store(at("dst"), t.slide(wrapped, y, func(j int) arith.Value {
			return x.Rearranged(t.unit.Repeat(at("dst").Plus(j*t.WordBytes()), 1))
		}), arith.InverseValues)
	}
}

// A total is a running sum, kept as inverse values.
type total struct {
	*Builder
	sum ir.Variable
}

func (b *Builder) newTotal() total { return total{b, b.f.Variable(b.unit.Literal(0))} }

func (t total) value() arith.Value { return t.ring.Read(t.f.Get(t.sum), arith.InverseValues) }

func (t total) add(v arith.Value) {
	t.f.Set(t.sum, t.ring.Write(t.ring.Add(t.value(), v), arith.InverseValues))
}

// Filter writes the schoolbook product, one vector of taps at a time.
func Filter(b *Builder) {
	f := b.f
	taps, remaining, signal := f.NewScalar(), f.NewScalar(), f.NewScalar()
	f.Loop(f.Len("dst"), b.Lanes, func() {
		f.LoadArg(taps, "taps_base")
		f.LoadArg(remaining, "taps_len")
		f.Point(signal, ir.Address{Base: f.Base("signal"), Index: remaining, Shift: log2(b.WordBytes())})
		sum := b.newTotal()
		f.Loop(remaining, b.Lanes, func() {
			lo, hi := b.load(signal.At(-b.VectorBytes()), arith.Residues), b.load(signal.At(0), arith.Residues)
			sum.add(b.slide(lo, hi, func(j int) arith.Value {
				return b.ring.Read(b.unit.Repeat(taps.At(j*b.WordBytes()), 1), arith.Residues)
			}))
			f.Advance(b.VectorBytes(), taps)
			f.Advance(-b.VectorBytes(), signal)
		})
		b.store(f.Base("dst").At(0), sum.value(), arith.Residues)
		b.advance(1, "dst", "signal")
	})
}

// Dot writes the dot product. Each lane sums its own terms, and rotations then
// add the lanes.
func Dot(b *Builder) {
	sum := b.newTotal()
	b.loop(b.f.Len("a"), b.Lanes, products, func(copies int) {
		var x, y []arith.Value
		for i := range copies {
			x = append(x, b.load(b.f.Base("a").At(i*b.VectorBytes()), arith.Residues))
			y = append(y, b.load(b.f.Base("b").At(i*b.VectorBytes()), arith.Residues))
		}
		sum.add(b.ring.SumOfProducts(x, y))
		b.advance(copies, "a", "b")
	})
	v := sum.value()
	for distance := b.Lanes / 2; distance > 0; distance /= 2 {
		v = b.ring.Add(v, v.Rearranged(b.unit.Window(v.Vec, v.Vec, distance)))
	}
	b.unit.Return(b.ring.Write(v, arith.Residues))
}
