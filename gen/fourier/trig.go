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
				b.accumulate(sums[row][i], x, factor)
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
	u := b.unit
	b.eachTwiddled(func(z ir.Address, twiddle func(cell) cell, e ends) {
		x := twiddle(b.loadNumbers(z))
		u.Store(e.lo.At(0), u.FMul(x.re, e.re))
		u.Store(e.hi.At(0), b.reorder.Reverse(u.FMul(x.im, e.im)))
	})
}

// JoinParts writes the kernel Join of backend.TrigKernels.
func JoinParts(b *Builder) {
	u := b.unit
	b.eachTwiddled(func(z ir.Address, twiddle func(cell) cell, e ends) {
		b.storeNumbers(z, twiddle(cell{u.FMul(u.Load(e.lo.At(0)), e.re), b.reorder.Reverse(u.FMul(u.Load(e.hi.At(0)), e.im))}))
	})
}

// eachTwiddled visits the cells of z that have twiddles, and then the others.
func (b *Builder) eachTwiddled(visit func(z ir.Address, twiddle func(cell) cell, e ends)) {
	f, e := b.f, b.ends(1)
	z, twiddles, left := f.Base("z"), f.Base("twiddles"), f.Len("lo")
	e.walk(f.Len("twiddles"), func() {
		visit(z.At(0), func(x cell) cell { return b.mul(x, b.loadNumbers(twiddles.At(0))) }, e)
		f.Advance(b.cellBytes(), z, twiddles)
		f.Advance(-b.Lanes, left)
	})
	e.walk(left, func() {
		visit(z.At(0), func(x cell) cell { return x }, e)
		f.Advance(b.cellBytes(), z)
	})
}

// MirrorReals writes the kernel Mirror of backend.TrigKernels.
func MirrorReals(b *Builder) {
	u, x, e := b.unit, b.f.Base("x"), b.ends(1)
	e.walk(b.f.Len("lo"), func() {
		v := u.Load(x.At(0))
		u.Store(e.lo.At(0), u.FMul(v, e.re))
		u.Store(e.hi.At(0), b.reorder.Reverse(u.FMul(v, e.im)))
		b.f.Advance(b.VectorBytes(), x)
	})
}

// ExchangeParts writes the kernel Exchange of backend.TrigKernels.
func ExchangeParts(b *Builder) {
	u, e := b.unit, b.ends(2)
	e.walk(b.f.Len("lo"), func() {
		x, y := b.loadNumbers(e.lo.At(0)), b.loadNumbers(e.hi.At(0))
		b.storeNumbers(e.lo.At(0), cell{u.FMul(x.re, e.re), b.reorder.Reverse(u.FMul(y.im, e.im))})
		b.storeNumbers(e.hi.At(0), cell{u.FMul(y.re, e.re), b.reorder.Reverse(u.FMul(x.im, e.im))})
	})
}

// ends points at the start of lo and the end of hi, and has their factors.
type ends struct {
	b      *Builder
	lo, hi ir.Scalar
	re, im ir.Vec
	// parts is how many reals a term has.
	parts int
}

func (b *Builder) ends(parts int) ends {
	f := b.f
	b.skip(f.Base("hi"), b.scale(f.Len("hi"), parts*b.WordBytes()))
	return ends{b, f.Base("lo"), f.Base("hi"), b.unit.Argument("re"), b.unit.Argument("im"), parts}
}

// walk goes so many terms up lo and down hi, Lanes at a time.
func (e ends) walk(terms ir.Scalar, visit func()) {
	f, step := e.b.f, e.parts*e.b.VectorBytes()
	f.Loop(terms, e.b.Lanes, func() {
		f.Advance(-step, e.hi)
		visit()
		f.Advance(step, e.lo)
	})
}
