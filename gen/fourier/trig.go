package fourier

import "github.com/butterfly/butterfly/gen/ir"

// MultiplyMatrices writes the kernel Multiply of backend.TrigKernels. It sums a
// tile of dst at a time. The odd row at the end has one sum for the even terms
// and one for the odd ones, so that it keeps as many chains going as two rows.
func MultiplyMatrices(b *Builder) {
	f, u := b.f, b.unit
	dst, left, bStride := f.Base("dst"), f.Base("a"), b.scale(f.Arg("bStride"), b.WordBytes())
	out, column, width := f.NewScalar(), f.NewScalar(), f.NewScalar()
	weights := [2]ir.Scalar{f.NewScalar(), f.NewScalar()}
	right, depth := f.NewScalar(), f.NewScalar()

	// below points one row further. No register is left to keep the strides in.
	below := func(pointer, row ir.Scalar, stride string) {
		f.LoadArg(depth, stride)
		f.Point(pointer, ir.Address{Base: row, Index: b.scale(depth, b.WordBytes())})
	}
	// accumulate adds a row of b, times one weight for each list of sums.
	accumulate := func(sums ...[]ir.Variable) {
		var factors []ir.Vec
		for row := range sums {
			factors = append(factors, u.Repeat(weights[row].At(0), 1))
		}
		for i := range sums[0] {
			x := u.Load(right.At(i * b.VectorBytes()))
			for row, factor := range factors {
				f.Set(sums[row][i], u.FMulAdd(f.Get(sums[row][i]), x, factor))
			}
		}
		f.Advance(b.WordBytes(), weights[:len(sums)]...)
		b.skip(right, bStride)
	}
	all := b.zeroSums(chains)
	tile := func(rows, vectors int) {
		first, second := all[:vectors], all[vectors:2*vectors]
		f.Point(weights[0], left.At(0))
		f.Point(right, column.At(0))
		f.LoadArg(depth, "depth")
		if rows == 2 {
			f.Point(weights[1], ir.Address{Base: left, Index: depth, Shift: 3})
			f.Loop(depth, 1, func() { accumulate(first, second) })
			below(right, out, "dstStride")
		} else {
			f.Loop(depth, 2, func() {
				accumulate(first)
				accumulate(second)
			})
			f.Loop(depth, 1, func() { accumulate(first) })
		}
		for i := range vectors {
			x, y, offset := f.Get(first[i]), f.Get(second[i]), i*b.VectorBytes()
			if rows == 2 {
				u.Store(out.At(offset), x)
				u.Store(right.At(offset), y)
			} else {
				u.Store(out.At(offset), u.FAdd(x, y))
			}
		}
		f.Advance(vectors*b.VectorBytes(), out, column)
		for _, sum := range all[:2*vectors] {
			f.Set(sum, b.constant(0))
		}
	}
	for _, rows := range []int{2, 1} {
		f.Loop(f.Arg("rows"), rows, func() {
			f.Point(out, dst.At(0))
			f.LoadArg(column, "b_base")
			f.LoadArg(width, "width")
			for vectors := chains / 2; vectors > 0; vectors /= 2 {
				f.Loop(width, vectors*b.Lanes, func() { tile(rows, vectors) })
			}
			for range rows {
				below(dst, dst, "dstStride")
				below(left, left, "depth")
			}
		})
	}
}

// TransposeReals writes the kernel Transpose of backend.TrigKernels.
func TransposeReals(b *Builder) {
	f := b.f
	dst, src := f.Base("dst"), f.Base("src")
	dstStride, srcStride := b.scale(f.Arg("dstStride"), b.WordBytes()), b.scale(f.Arg("srcStride"), b.WordBytes())
	to, square, from, columns := f.NewScalar(), f.NewScalar(), f.NewScalar(), f.NewScalar()
	f.Loop(f.Arg("rows"), b.Lanes, func() {
		f.Point(to, dst.At(0))
		f.Point(square, src.At(0))
		f.LoadArg(columns, "columns")
		f.Loop(columns, b.Lanes, func() {
			rows := make([]ir.Vec, b.Lanes)
			f.Point(from, square.At(0))
			for i := range rows {
				rows[i] = b.unit.Load(from.At(0))
				b.skip(from, srcStride)
			}
			for _, column := range b.reorder.Transpose(rows) {
				b.unit.Store(to.At(0), column)
				b.skip(to, dstStride)
			}
			f.Advance(b.VectorBytes(), square)
		})
		f.Advance(b.VectorBytes(), dst)
		for range b.Lanes {
			b.skip(src, srcStride)
		}
	})
}

// SplitParts writes the kernel Split of backend.TrigKernels.
func SplitParts(b *Builder) {
	u, z := b.unit, b.f.Base("z")
	b.fromBothEnds(1, func(lo, hi ir.Address, re, im ir.Vec) {
		x := b.loadNumbers(z.At(0))
		u.Store(lo, u.FMul(x.re, re))
		u.Store(hi, b.reorder.Reverse(u.FMul(x.im, im)))
		b.f.Advance(b.cellBytes(), z)
	})
}

// JoinParts writes the kernel Join of backend.TrigKernels.
func JoinParts(b *Builder) {
	u, z := b.unit, b.f.Base("z")
	b.fromBothEnds(1, func(lo, hi ir.Address, re, im ir.Vec) {
		b.storeNumbers(z.At(0), cell{u.FMul(u.Load(lo), re), b.reorder.Reverse(u.FMul(u.Load(hi), im))})
		b.f.Advance(b.cellBytes(), z)
	})
}

// ExchangeParts writes the kernel Exchange of backend.TrigKernels.
func ExchangeParts(b *Builder) {
	u := b.unit
	b.fromBothEnds(2, func(lo, hi ir.Address, re, im ir.Vec) {
		x, y := b.loadNumbers(lo), b.loadNumbers(hi)
		b.storeNumbers(lo, cell{u.FMul(x.re, re), b.reorder.Reverse(u.FMul(y.im, im))})
		b.storeNumbers(hi, cell{u.FMul(y.re, re), b.reorder.Reverse(u.FMul(x.im, im))})
	})
}

// fromBothEnds walks up lo and down hi, Lanes terms at a time. A term has one
// part or two.
func (b *Builder) fromBothEnds(parts int, visit func(lo, hi ir.Address, re, im ir.Vec)) {
	f := b.f
	lo, hi, re, im := f.Base("lo"), f.Base("hi"), b.unit.Argument("re"), b.unit.Argument("im")
	b.skip(hi, b.scale(f.Len("hi"), parts*b.WordBytes()))
	f.Loop(f.Len("lo"), b.Lanes, func() {
		f.Advance(-parts*b.VectorBytes(), hi)
		visit(lo.At(0), hi.At(0), re, im)
		f.Advance(parts*b.VectorBytes(), lo)
	})
}
