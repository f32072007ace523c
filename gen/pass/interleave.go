package pass

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// A block is the rows of a narrow matrix that a kernel takes at once.
//
// A perfect shuffle of its vectors moves the top bit of each word's row number to
// the bottom of its position, so as many shuffles as there are such bits leave the
// columns apart. If the width is a power of two, it is shorter to unshuffle once
// for each of its own bits.
type block struct {
	f     *ir.Func
	unit  simd.Unit
	width int
	// tall is how many vectors a column has, so that their total is even.
	tall int
}

// Separate writes the kernel that takes a matrix of so many columns apart.
func Separate(width int) func(*ir.Func, simd.Unit) { return transposition(width, true) }

// Interleave writes the one that puts it together.
func Interleave(width int) func(*ir.Func, simd.Unit) { return transposition(width, false) }

func transposition(width int, separates bool) func(*ir.Func, simd.Unit) {
	return func(f *ir.Func, u simd.Unit) {
		b, shape := block{f, u, width, 1 + width%2}, u.Shape()
		from, to := b.inMatrix, b.inColumns
		if !separates {
			from, to = to, from
		}
		f.ShiftLeft(f.Arg("stride"), log2(shape.WordBytes()))
		f.Loop(f.Len("matrix"), width*b.tall*shape.Lanes, func() {
			v := make([]ir.Vec, width*b.tall)
			for i := range v {
				v[i] = u.Load(from(i))
			}
			for i, x := range b.transpose(v, separates) {
				u.Store(to(i), x)
			}
			f.Advance(len(v)*shape.VectorBytes(), f.Base("matrix"))
			f.Advance(b.tall*shape.VectorBytes(), f.Base("columns"))
		})
	}
}

func (b block) inMatrix(vector int) ir.Address {
	return b.f.Base("matrix").At(vector * b.unit.Shape().VectorBytes())
}

func (b block) inColumns(vector int) ir.Address {
	return b.f.Base("columns").Row(vector/b.tall, b.f.Arg("stride")).Plus(vector % b.tall * b.unit.Shape().VectorBytes())
}

func (b block) transpose(v []ir.Vec, separates bool) []ir.Vec {
	steps, zips := log2(b.tall*b.unit.Shape().Lanes), separates
	if b.width&(b.width-1) == 0 && log2(b.width) < steps {
		steps, zips = log2(b.width), !zips
	}
	for half := len(v) / 2; steps > 0; steps-- {
		next := make([]ir.Vec, len(v))
		for i := range half {
			if zips {
				next[2*i], next[2*i+1] = b.unit.Zip(v[i], v[half+i])
			} else {
				next[i], next[half+i] = b.unit.Unzip(v[2*i], v[2*i+1])
			}
		}
		v = next
	}
	return v
}

// CopyRows writes the copy of whole vectors from each row of src to that of dst.
func CopyRows(f *ir.Func, u simd.Unit) {
	shape, width, from, to := u.Shape(), f.NewScalar(), f.NewScalar(), f.NewScalar()
	f.Loop(f.Arg("rows"), 1, func() {
		f.LoadArg(width, "width")
		for i, slice := range []string{"src", "dst"} {
			f.Point([]ir.Scalar{from, to}[i], f.Base(slice).At(0))
			f.Point(f.Base(slice), ir.Address{Base: f.Base(slice), Index: f.Arg(slice + "Stride"), Shift: log2(shape.WordBytes())})
		}
		f.Loop(width, shape.Lanes, func() {
			u.Store(to.At(0), u.Load(from.At(0)))
			f.Advance(shape.VectorBytes(), from, to)
		})
	})
}
