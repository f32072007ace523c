package fourier

import (
	"math/bits"
	"reflect"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// Columns writes Pass, or Twiddled, for one radix.
func Columns(radix int, twiddled bool) func(*PairBuilder) {
	return func(b *PairBuilder) {
		f := b.f
		dstGroup, srcGroup, w := f.Base("dst"), f.Base("src"), b.twiddles()
		l := f.Arg("l")
		layout := func(dst ir.Scalar, name string) ir.Scalar {
			field, _ := reflect.TypeFor[backend.Layout]().FieldByName(name)
			f.LoadScalar(dst, l.At(8*field.Index[0]))
			return b.scale(dst, b.complexBytes)
		}
		dstRow, srcRow := layout(f.NewScalar(), "DstRow"), layout(f.NewScalar(), "SrcRow")
		dst, src, width, step := f.NewScalar(), f.NewScalar(), f.NewScalar(), f.NewScalar()
		f.Loop(f.Arg("groups"), 1, func() {
			f.Point(dst, dstGroup.At(0))
			f.Point(src, srcGroup.At(0))
			b.eachVector(layout(width, "Width"), step, []cursor{{dst, 1}, {src, 1}}, func() {
				b.transform(radix, func(j int) ir.Vec { return b.read(src.Row(j, srcRow)) }, func(k int, x ir.Vec) {
					switch {
					case twiddled && k == 0:
						x = b.unit.FMul(x, b.factor)
					case twiddled:
						x = b.timesOne(x, w.At((k-1)*b.complexBytes), false)
					}
					b.write(dst.Row(k, dstRow), x)
				})
			})
			b.skip(dstGroup, layout(step, "DstGroup"))
			b.skip(srcGroup, layout(step, "SrcGroup"))
			if twiddled {
				b.skip(w, layout(step, "TableGroup"))
			}
		})
	}
}

// Turn writes the kernel of that name for one radix.
func Turn(radix int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		f := b.f
		dst, src, w, row := f.Base("dst"), f.Base("src"), b.twiddles(), b.stride(f.NewScalar(), "width")
		b.eachVector(b.stride(f.NewScalar(), "width"), f.NewScalar(), []cursor{{dst, radix}, {src, 1}}, func() {
			b.turn(radix, w.At(0), func(j int) ir.Vec { return b.read(src.Row(j, row)) },
				func(c, k int, x ir.Vec) { b.write(dst.At((c*radix+k)*b.complexBytes), x) })
			f.Advance((radix-1)*b.bytes, w)
		})
	}
}

// turn transforms and twiddles a vector of columns. It gives the terms of column c
// from k on.
func (b *PairBuilder) turn(radix int, w ir.Address, take func(j int) ir.Vec, give func(c, k int, x ir.Vec)) {
	collect := b.transposer(radix, give)
	b.transform(radix, take, func(k int, x ir.Vec) {
		if k == 0 {
			collect(k, b.unit.FMul(x, b.factor))
		} else {
			collect(k, b.timesEach(x, w.Plus((k-1)*b.bytes), false))
		}
	})
}

// Prime writes the kernel of that name. For each vector of columns, it keeps the
// sums and differences of rows j and r-j in its frame, and the last rows of the
// result after them.
func Prime(b *PairBuilder) {
	const most = backend.MaxPrime / 2
	f, u, vector := b.f, b.unit, b.VectorBytes()
	dst, src, w := f.Base("dst"), f.Base("src"), b.twiddles()
	width, stride, row, folded, late := f.NewScalar(), f.NewScalar(), f.NewScalar(), f.NewScalar(), f.NewScalar()
	weights, k, j := f.NewScalar(), f.NewScalar(), f.NewScalar()
	half := func(body func()) {
		f.LoadArg(j, "half")
		f.Loop(j, 1, body)
	}
	sums := b.zeroSums(chains)
	b.eachVector(b.stride(width, "width"), j, []cursor{{dst, 1}, {src, 1}}, func() {
		first := b.read(src.At(0))
		f.Set(sums[0], first)
		f.PointAtLocals(folded, 3*most)
		f.Point(row, src.At(0))
		b.stride(stride, "srcRow")
		half(func() {
			b.skip(row, stride)
			u.Store(folded.At(0), b.read(row.At(0)))
			f.Advance(2*vector, folded)
		})
		f.Point(late, folded.At(0))
		half(func() {
			b.skip(row, stride)
			f.Advance(-2*vector, folded)
			x, y := u.Load(folded.At(0)), b.read(row.At(0))
			u.Store(folded.At(0), u.FAdd(x, y))
			u.Store(folded.At(vector), u.FMul(b.pairs.Swap(u.FSub(x, y)), b.sign))
			f.Set(sums[0], u.FAdd(f.Get(sums[0]), u.FAdd(x, y)))
		})
		b.write(dst.At(0), u.FMul(f.Get(sums[0]), b.factor))

		f.Point(row, dst.At(0))
		f.LoadArg(w, "t")
		b.findTable(w)
		f.LoadArg(k, "half")
		for results := chains / 2; results > 0; results /= 2 {
			f.Loop(k, results, func() {
				for i := range results {
					f.Set(sums[2*i], u.FMul(first, b.factor))
					f.Set(sums[2*i+1], b.constant(0))
				}
				f.PointAtLocals(folded, 3*most)
				f.Point(weights, w.At(0))
				b.stride(stride, "half")
				half(func() {
					terms := [2]ir.Vec{u.Load(folded.At(0)), u.Load(folded.At(vector))}
					for i, sum := range sums[:2*results] {
						b.accumulate(sum, terms[i%2], u.Repeat(weights.At(i*b.WordBytes()), 1))
					}
					f.Advance(2*vector, folded)
					b.skip(weights, stride)
				})
				b.stride(stride, "dstRow")
				for i := range results {
					even, odd := f.Get(sums[2*i]), f.Get(sums[2*i+1])
					b.write(row.Row(i+1, stride), u.FAdd(even, odd))
					u.Store(late.At(i*vector), u.FSub(even, odd))
				}
				b.skip(row, b.scale(stride, results))
				f.Advance(results*vector, late)
				f.Advance(results*b.complexBytes, w)
			})
		}
		b.stride(stride, "dstRow")
		half(func() {
			b.skip(row, stride)
			f.Advance(-vector, late)
			b.write(row.At(0), u.Load(late.At(0)))
		})
	})
}

// CopyRows writes the kernel Copy.
func CopyRows(b *PairBuilder) {
	f := b.f
	dstStart, srcStart, dstRow, srcRow := f.Base("dst"), f.Base("src"), b.stride(f.NewScalar(), "dstRow"), b.stride(f.NewScalar(), "srcRow")
	dst, src, width, step := f.NewScalar(), f.NewScalar(), f.NewScalar(), f.NewScalar()
	dstAhead, srcAhead := b.stride(f.NewScalar(), "dstAhead"), b.stride(f.NewScalar(), "srcAhead")
	f.Loop(f.Arg("rows"), 1, func() {
		f.Point(dst, dstStart.At(0))
		f.Point(src, srcStart.At(0))
		b.eachVector(b.stride(width, "width"), step, []cursor{{dst, 1}, {src, 1}}, func() {
			b.unit.Prefetch(ir.Address{Base: dst, Index: dstAhead})
			b.unit.Prefetch(ir.Address{Base: src, Index: srcAhead})
			b.write(dst.At(0), b.read(src.At(0)))
		})
		b.skip(dstStart, dstRow)
		b.skip(srcStart, srcRow)
	})
}

// Transpose writes the kernel of that name.
func Transpose(b *PairBuilder) {
	f := b.f
	left, top, dst, src, columns := f.Base("dst"), f.Base("src"), f.NewScalar(), f.NewScalar(), f.NewScalar()
	dstRow, srcRow := b.stride(f.NewScalar(), "dstRow"), b.stride(f.NewScalar(), "srcRow")
	f.Loop(f.Arg("rows"), b.lanes, func() {
		f.Point(dst, left.At(0))
		f.Point(src, top.At(0))
		f.LoadArg(columns, "columns")
		f.Loop(columns, b.lanes, func() {
			collect := b.transposer(b.lanes, func(c, _ int, x ir.Vec) { b.write(dst.Row(c, dstRow), x) })
			for r := range b.lanes {
				collect(r, b.read(src.Row(r, srcRow)))
			}
			f.Advance(b.bytes, src)
			b.skipSquare(dst, dstRow)
		})
		f.Advance(b.bytes, left)
		b.skipSquare(top, srcRow)
	})
}

// skipSquare moves a pointer down a row for each lane.
func (b *PairBuilder) skipSquare(pointer, stride ir.Scalar) {
	b.f.Point(pointer, ir.Address{Base: pointer, Index: stride, Shift: bits.TrailingZeros(uint(b.lanes))})
}

// Twist writes the kernel of that name.
func Twist(d backend.Direction) func(*PairBuilder) {
	return func(b *PairBuilder) {
		f, conjugate := b.f, d == backend.Inverse
		const cacheLine = 64
		dst, src, fine, coarse := f.Base("dst"), f.Base("src"), f.Base("fine"), f.Base("coarse")
		dstRow, srcRow := b.stride(f.NewScalar(), "dstRow"), b.stride(f.NewScalar(), "srcRow")
		next := f.Base("next")
		f.Loop(f.Len("coarse"), b.lanes, func() {
			for offset := 0; offset < backend.TwistColumns*b.bytes; offset += cacheLine {
				b.unit.Prefetch(next.At(offset))
			}
			for _, first := range blocks(backend.TwistColumns, b.lanes) {
				collect := b.transposer(b.lanes, func(c, _ int, x ir.Vec) { b.write(dst.Row(first+c, dstRow), x) })
				for r := range b.lanes {
					x := b.timesOne(b.read(src.Row(r, srcRow).Plus(first*b.complexBytes)), coarse.At(r*b.complexBytes), conjugate)
					collect(r, b.timesEach(x, fine.At((r*backend.TwistColumns+first)*b.complexBytes), conjugate))
				}
			}
			f.Advance(b.bytes, dst, coarse)
			f.Advance(backend.TwistColumns*b.bytes, fine, next)
			b.skipSquare(src, srcRow)
		})
	}
}
