package fourier

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// Gather writes the kernel of that name.
func Gather(b *Builder) {
	b.eachPlace(func(numbers, cell ir.Address) { b.store(cell, b.loadNumbers(numbers)) })
}

// Scatter writes the kernel of that name.
func Scatter(b *Builder) {
	scale := b.unit.Argument("scale")
	b.eachPlace(func(numbers, cell ir.Address) { b.storeNumbers(numbers, b.times(b.load(cell), scale)) })
}

// eachPlace visits every cell of a matrix along with its numbers.
func (b *Builder) eachPlace(visit func(numbers, cell ir.Address)) {
	f := b.f
	row, cells, places := f.Base("a"), f.Base("cells"), f.Base("places")
	stride, step := b.scale(f.Arg("stride"), complexBytes), b.scale(f.Arg("step"), complexBytes)
	numbers, cell, width := f.NewScalar(), f.NewScalar(), f.NewScalar()
	f.Loop(f.Len("places"), 1, func() {
		f.LoadScalar(cell, places.At(0))
		b.skip(b.scale(cell, b.cellBytes()), cells)
		f.Point(numbers, row.At(0))
		f.LoadArg(width, "width")
		f.Loop(width, b.Lanes, func() {
			visit(numbers.At(0), cell.At(0))
			f.Advance(b.cellBytes(), numbers)
			b.skip(cell, step)
		})
		f.Advance(8, places)
		b.skip(row, stride)
	})
}

// Twist writes the kernel of that name.
func Twist(d backend.Direction) func(*Builder) {
	return func(b *Builder) {
		f := b.f
		dst, src, fine, coarse := f.Base("dst"), f.Base("src"), f.Base("fine"), f.Base("coarse")
		step := b.scale(f.Arg("step"), complexBytes)
		f.Loop(f.Len("coarse"), b.Lanes, func() {
			re, im := make([]ir.Vec, b.Lanes), make([]ir.Vec, b.Lanes)
			for i := range b.Lanes {
				w := b.mul(b.load(fine.At(i*b.cellBytes())), b.repeat(coarse.At(i*complexBytes)))
				x := b.mul(b.load(src.At(i*b.cellBytes())).facing(d), w).facing(d)
				re[i], im[i] = x.re, x.im
			}
			for part, rows := range [][]ir.Vec{re, im} {
				for i, column := range b.reorder.Transpose(rows) {
					b.unit.Store(dst.At(i*b.cellBytes()+part*b.VectorBytes()), column)
				}
			}
			f.Advance(b.Lanes*b.cellBytes(), src, fine)
			f.Advance(b.Lanes*complexBytes, coarse)
			b.skip(dst, step)
		})
	}
}

// Move writes the kernel of that name.
func Move(b *Builder) {
	f := b.f
	dst, src := f.Base("dst"), f.Base("src")
	dstStep, srcStep := b.scale(f.Arg("dstStep"), realBytes), b.scale(f.Arg("srcStep"), realBytes)
	f.Loop(f.Arg("count"), 1, func() {
		b.unit.Store(dst.At(0), b.unit.Load(src.At(0)))
		b.skip(dst, dstStep)
		b.skip(src, srcStep)
	})
}
