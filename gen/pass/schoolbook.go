package pass

import (
	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
)

// Filter writes the schoolbook product, one vector of taps at a time.
func Filter(b *Builder) {
	f := b.f
	taps, remaining, signal := f.NewScalar(), f.NewScalar(), f.NewScalar()
	f.Loop(f.Len("dst"), b.Lanes, func() {
		f.LoadArg(taps, "taps_base")
		f.LoadArg(remaining, "taps_len")
		f.Point(signal, ir.Address{Base: f.Base("signal"), Index: remaining, Shift: log2(b.WordBytes())})
		sum := arith.NewRunningSum(b.f, b.unit, b.ring)
		f.Loop(remaining, b.Lanes, func() {
			lo, hi := b.load(signal.At(-b.VectorBytes()), arith.Residues), b.load(signal.At(0), arith.Residues)
			var windows, factors []arith.Value
			for j := range b.Lanes {
				windows = append(windows, hi.Rearranged(b.unit.Window(lo.Vec, hi.Vec, b.Lanes-j)))
				factors = append(factors, b.ring.Read(b.unit.Repeat(taps.At(j*b.WordBytes()), 1), arith.Residues))
			}
			sum.Add(windows, factors)
			f.Advance(b.VectorBytes(), taps)
			f.Advance(-b.VectorBytes(), signal)
		})
		b.store(f.Base("dst").At(0), sum.Total(), arith.Residues)
		b.advance(1, "dst", "signal")
	})
}

// Dot writes the dot product. Each lane sums its own terms, and rotations then
// add the lanes.
func Dot(b *Builder) {
	sum := arith.NewRunningSum(b.f, b.unit, b.ring)
	b.loop(b.f.Len("a"), b.Lanes, products, func(copies int) {
		var x, y []arith.Value
		for i := range copies {
			x = append(x, b.load(b.f.Base("a").At(i*b.VectorBytes()), arith.Residues))
			y = append(y, b.load(b.f.Base("b").At(i*b.VectorBytes()), arith.Residues))
		}
		sum.Add(x, y)
		b.advance(copies, "a", "b")
	})
	v := sum.Total()
	for distance := b.Lanes / 2; distance > 0; distance /= 2 {
		v = b.ring.Add(v, v.Rearranged(b.unit.Window(v.Vec, v.Vec, distance)))
	}
	b.unit.Return(b.ring.Write(v, arith.Residues))
}
