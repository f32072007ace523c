package pass

import (
	"math"
	"math/bits"
	"slices"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// A limbProduct adds the two halves of a·b to low and high, each with a constant
// that it names.
type limbProduct struct {
	add               func(low, high, a, b ir.Vec) (ir.Vec, ir.Vec)
	lowBias, highBias uint64
}

// SumColumns52 writes the column sums for a unit that multiplies whole limbs.
func SumColumns52(f *ir.Func, u simd.Unit) {
	m := u.(simd.Multiplier52)
	sumColumns(f, u, limbProduct{add: func(low, high, a, b ir.Vec) (ir.Vec, ir.Vec) {
		return m.MulAddLow52(low, a, b), m.MulAddHigh52(high, a, b)
	}})
}

// SumColumnsOfDoubles writes the column sums for limbs held as doubles.
//
// Adding 2^104 to a product rounds it to a multiple of 2^52, which the mantissa
// then counts. A second multiply-add recovers the error, at most 2^51 either way,
// and adding 3·2^51 makes a mantissa of that. Both are summed as integers.
func SumColumnsOfDoubles(f *ir.Func, u simd.Unit) {
	p := limbProduct{lowBias: math.Float64bits(3 << 51), highBias: math.Float64bits(1 << (2 * backend.LimbBits))}
	p.add = func(low, high, a, b ir.Vec) (ir.Vec, ir.Vec) {
		rounder := u.Literal(p.highBias)
		rounded := u.FMulAdd(rounder, a, b)
		rest := u.FMulAdd(u.FSub(rounder, rounded), a, b)
		return u.Add(low, u.FAdd(rest, u.Literal(p.lowBias))), u.Add(high, rounded)
	}
	sumColumns(f, u, p)
}

// LimbsToDoubles writes the conversion for SumColumnsOfDoubles.
func LimbsToDoubles(f *ir.Func, u simd.Unit) {
	f.Loop(f.Len("limbs"), backend.Columns, func() {
		offset := u.Literal(math.Float64bits(1 << backend.LimbBits))
		for i := 0; i < backend.Columns; i += u.Shape().Lanes {
			at := f.Base("limbs").At(8 * i)
			u.Store(at, u.FSub(u.Or(u.Load(at), offset), offset))
		}
		f.Advance(8*backend.Columns, f.Base("limbs"))
	})
}

// sumColumns keeps all the columns in registers. If they are only two vectors, the
// odd limbs of b have sums of their own, so that the multiplier need not wait for
// its last result.
func sumColumns(f *ir.Func, u simd.Unit, p limbProduct) {
	const step = 2
	lanes, vectors := u.Shape().Lanes, backend.Columns/u.Shape().Lanes
	a, b := f.Base("a"), f.Base("b")
	f.Point(a, ir.Address{Base: a, Index: f.Len("b"), Shift: 3, Offset: -8})

	var low, high []ir.Variable
	for range vectors { // these start with what cancels the biases
		low = append(low, f.Variable(timesConstant(u, u.Argument("b_len"), -p.lowBias)))
		high = append(high, f.Variable(timesConstant(u, u.Argument("b_len"), -p.highBias)))
	}
	for len(low) < 2*step {
		low, high = append(low, f.Variable(u.Literal(0))), append(high, f.Variable(u.Literal(0)))
	}
	for _, limbs := range slices.Compact([]int{lanes, step}) {
		f.Loop(f.Len("b"), limbs, func() {
			load := memoized(func(word int) ir.Vec { return u.Load(a.At(8 * word)) })
			window := func(word int) ir.Vec {
				if limbs == 8 && word <= 0 { // these loads span two cache lines, so shuffles take half
					return u.Window(load(1-lanes), load(1), word+lanes-1)
				}
				return load(word)
			}
			factor := memoized(func(j int) ir.Vec { return u.Repeat(b.At(8*j), 1) })
			for i := range low {
				l, h := f.Get(low[i]), f.Get(high[i])
				for j := i / vectors; j < limbs; j += len(low) / vectors {
					l, h = p.add(l, h, window(i%vectors*lanes-j), factor(j))
				}
				f.Set(low[i], l)
				f.Set(high[i], h)
			}
			f.Advance(-8*limbs, a)
			f.Advance(8*limbs, b)
		})
	}
	for part, sums := range [][]ir.Variable{low, high} {
		for i := range vectors {
			total := f.Get(sums[i])
			if len(sums) > vectors {
				total = u.Add(total, f.Get(sums[vectors+i]))
			}
			u.Store(f.Arg("dst").At(8*(part*vectors+i)*lanes), total)
		}
	}
	f.KeepOrder()
}

func memoized(read func(int) ir.Vec) func(int) ir.Vec {
	known := map[int]ir.Vec{}
	return func(i int) ir.Vec {
		if known[i] == nil {
			known[i] = read(i)
		}
		return known[i]
	}
}

// timesConstant returns x·k modulo 2^64, by a shift for each signed binary digit of k.
func timesConstant(u simd.Unit, x ir.Vec, k uint64) ir.Vec {
	sum := u.Literal(0)
	for k != 0 {
		shift := bits.TrailingZeros64(k)
		if term := u.ShiftLeftBy(x, u.Literal(uint64(shift))); k>>shift&2 == 0 {
			sum, k = u.Add(sum, term), k-1<<shift
		} else {
			sum, k = u.Sub(sum, term), k+1<<shift
		}
	}
	return sum
}
