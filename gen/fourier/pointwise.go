package fourier

import "github.com/butterfly/butterfly/gen/ir"

// Product writes the kernel of that name. A cell times x^j is a window on the
// cell and its multiple by c.
func Product(b *Builder) {
	f, u := b.f, b.unit
	dst, left, right, c := f.Base("dst"), f.Base("a"), f.Base("b"), f.Base("c")
	scale := u.Argument("scale")
	f.Loop(f.Len("dst"), b.Lanes, func() {
		x := b.times(b.load(left.At(0)), scale)
		wrapped := b.mul(x, b.repeat(c.At(0)))
		var byReal, byImaginary cell
		for j := range b.Lanes {
			shifted := cell{u.Window(wrapped.re, x.re, b.Lanes-j), u.Window(wrapped.im, x.im, b.Lanes-j)}
			byReal = b.addTimes(byReal, shifted, u.Repeat(right.At(j*b.WordBytes()), 1))
			byImaginary = b.addTimes(byImaginary, shifted, u.Repeat(right.At(b.VectorBytes()+j*b.WordBytes()), 1))
		}
		b.store(dst.At(0), b.addTurned(byReal, byImaginary))
		f.Advance(b.cellBytes(), dst, left, right)
		f.Advance(b.complexBytes, c)
	})
}

// Mul writes the kernel of that name.
func Mul(b *Builder) {
	f := b.f
	dst, left, right := f.Base("dst"), f.Base("a"), f.Base("b")
	f.Loop(f.Len("dst"), b.Lanes, func() {
		b.storeNumbers(dst.At(0), b.mul(b.loadNumbers(left.At(0)), b.loadNumbers(right.At(0))))
		f.Advance(b.cellBytes(), dst, left, right)
	})
}

// chains is how many sums must run side by side to keep the adders busy.
const chains = 8

func (b *Builder) zeroSums(n int) []ir.Variable {
	sums := make([]ir.Variable, n)
	for i := range sums {
		sums[i] = b.f.Variable(b.constant(0))
	}
	return sums
}

// Norm writes the kernel of that name.
func Norm(b *Builder) {
	f, u := b.f, b.unit
	a, sums := f.Base("a"), b.zeroSums(chains/2)
	for _, vectors := range []int{len(sums), 1} {
		f.Loop(f.Len("a"), vectors*b.Lanes, func() {
			for i, sum := range sums[:vectors] {
				f.Set(sum, u.FAdd(f.Get(sum), u.And(u.Load(a.At(i*b.VectorBytes())), u.Literal(1<<(b.Bits-1)-1))))
			}
			f.Advance(vectors*b.VectorBytes(), a)
		})
	}
	total := f.Get(sums[0])
	for _, sum := range sums[1:] {
		total = u.FAdd(total, f.Get(sum))
	}
	for distance := b.Lanes / 2; distance > 0; distance /= 2 {
		total = u.FAdd(total, u.Window(total, total, distance))
	}
	u.Return(total)
}
