package fourier

import (
	"reflect"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// A denseBuilder writes a transform that is a product with a matrix. It folds a line
// into terms in its frame, weighs those into sums beside them, and unfolds the sums.
// A complex line has terms and sums for each of its two parts.
type denseBuilder struct {
	*PairBuilder
	dst, src ir.Scalar
	// The others hold nothing from one step to the next.
	terms, sums, lo, hi, counter, step, row ir.Scalar
}

// denseRoom is how many numbers the frame has for each list of terms or of sums.
const denseRoom = backend.MaxDense/2 + 1 + 2*backend.TwistColumns

// eachDenseLine is the frame of those kernels. Its body moves dst and src on.
func (b *PairBuilder) eachDenseLine(body func(d *denseBuilder)) {
	f, s := b.f, b.f.NewScalar
	d := &denseBuilder{b, f.Base("dst"), f.Base("src"), s(), s(), s(), s(), s(), s(), s()}
	f.LoadArg(d.row, "t")
	b.readFactors(d.row)
	f.Loop(f.Arg("count"), 1, func() { body(d) })
}

// size sets dst to a field of backend.DenseSize, times a power of two.
func (d *denseBuilder) size(dst ir.Scalar, name string, factor int) ir.Scalar {
	const sliceBytes = 24
	field, _ := reflect.TypeFor[backend.DenseSize]().FieldByName(name)
	d.f.LoadArg(dst, "t")
	d.f.LoadScalar(dst, dst.At(d.tableOffset()+sliceBytes+8*field.Index[0]))
	if factor > 1 {
		d.scale(dst, factor)
	}
	return dst
}

// past sets dst to base plus some fields, each times so many bytes.
func (d *denseBuilder) past(dst, base ir.Scalar, bytes int, names ...string) {
	d.f.Point(dst, base.At(0))
	for _, name := range names {
		d.skip(dst, d.size(d.step, name, bytes))
	}
}

// frame points at the terms or the sums. Those of the imaginary parts are at second.
func (d *denseBuilder) frame(pointer ir.Scalar) {
	d.f.PointAtLocals(pointer, 4*denseRoom*d.complexBytes/d.VectorBytes())
	if pointer == d.sums {
		d.f.Advance(2*d.second(), pointer)
	}
}

func (d *denseBuilder) second() int { return denseRoom * d.complexBytes }

// fold stores the sums and differences of terms j and n-j, of so many bytes each, from
// j = 1 on. It may go beyond the middle.
func (d *denseBuilder) fold(bytes int, store func(lo, hi ir.Vec)) {
	f, each := d.f, d.bytes/bytes
	d.frame(d.terms)
	f.Point(d.lo, d.src.At(bytes))
	d.past(d.hi, d.src, bytes, "Lower", "Upper")
	f.Advance(each-1, d.size(d.counter, "Lower", 1))
	f.Loop(d.counter, each, func() {
		f.Advance(-d.bytes, d.hi)
		store(d.read(d.lo.At(0)), d.reverse(d.read(d.hi.At(0))))
		f.Advance(d.bytes, d.lo)
		f.Advance(each*d.complexBytes, d.terms)
	})
}

// weigh sets the sums of so many parts. Each starts from the real part of first.
func (d *denseBuilder) weigh(parts int, first func(part int) ir.Vec) {
	f, u := d.f, d.unit
	column, weights, rows := d.lo, d.hi, d.step
	most := min(chains, d.Registers/2/parts)
	all := d.zeroSums(most * parts)
	d.frame(d.sums)
	f.LoadArg(column, "t")
	d.findTable(column)
	d.size(d.row, "Row", d.complexBytes)
	d.size(d.counter, "Row", 1)
	for vectors := most; vectors > 0; vectors-- {
		sums := all[:vectors*parts]
		f.Loop(d.counter, vectors*d.lanes, func() {
			for part := range parts {
				x := d.realPart(first(part))
				for _, sum := range sums[part*vectors:][:vectors] {
					f.Set(sum, x)
				}
			}
			d.frame(d.terms)
			f.Point(weights, column.At(0))
			f.Loop(d.size(rows, "Lower", 1), 1, func() {
				terms := make([]ir.Vec, parts)
				for part := range terms {
					terms[part] = u.Repeat(d.terms.At(part*d.second()), 2)
				}
				for i := range vectors {
					w := d.read(weights.At(i * d.bytes))
					for part, x := range terms {
						d.accumulate(sums[part*vectors+i], x, w)
					}
				}
				f.Advance(d.complexBytes, d.terms)
				d.skip(weights, d.row)
			})
			for i, sum := range sums {
				d.write(d.sums.At(i/vectors*d.second()+i%vectors*d.bytes), f.Get(sum))
			}
			f.Advance(vectors*d.bytes, d.sums, column)
		})
	}
	d.frame(d.sums)
}

// unfold writes results k and n-k, of so many bytes each, which it gets from the sums
// at an address. The last vectors end in the middle.
func (d *denseBuilder) unfold(bytes int, results func(sums ir.Address) (lo, hi ir.Vec)) {
	f, each := d.f, d.bytes/bytes
	store := func() {
		lo, hi := results(d.sums.At(d.complexBytes))
		d.write(d.lo.At(bytes), lo)
		d.write(d.hi.At(0), d.reverse(hi))
	}
	first, _ := results(d.sums.At(0))
	d.write(d.dst.At(0), first) // all but its first term is overwritten
	f.Point(d.lo, d.dst.At(0))
	d.past(d.hi, d.dst, bytes, "Lower", "Upper")
	f.Advance(-1, d.size(d.counter, "Lower", 1))
	f.Loop(d.counter, each, func() {
		f.Advance(-d.bytes, d.hi)
		store()
		f.Advance(d.bytes, d.lo)
		f.Advance(each*d.complexBytes, d.sums)
	})
	d.frame(d.sums)
	d.past(d.sums, d.sums, d.complexBytes, "Lower")
	d.past(d.lo, d.dst, bytes, "Lower")
	d.past(d.hi, d.dst, bytes, "Upper")
	f.Advance(-each*d.complexBytes, d.sums)
	f.Advance(-d.bytes, d.lo)
	store()
	d.past(d.dst, d.dst, bytes, "Lower", "Upper")
}

// copySpectrum copies n/2 numbers and so many more, and leaves its pointers anywhere.
func (d *denseBuilder) copySpectrum(dst, src ir.Scalar, more int) {
	d.f.Advance(more*d.complexBytes, d.size(d.counter, "Lower", d.complexBytes))
	d.eachVector(d.counter, d.step, []cursor{{dst, 1}, {src, 1}}, func() { d.write(dst.At(0), d.read(src.At(0))) })
}

// skipSpectrum moves a pointer past n/2+1 numbers.
func (d *denseBuilder) skipSpectrum(pointer ir.Scalar) {
	d.past(pointer, pointer, d.complexBytes, "Lower")
	d.f.Advance(d.complexBytes, pointer)
}

func (d *denseBuilder) sourceWord(i int) ir.Vec { return d.unit.Repeat(d.src.At(i*d.WordBytes()), 1) }

// Dense writes the kernel of that name.
func Dense(b *PairBuilder) {
	u := b.unit
	b.eachDenseLine(func(d *denseBuilder) {
		d.fold(b.complexBytes, func(lo, hi ir.Vec) {
			re, im := b.pairs.Trade(u.FAdd(lo, hi), u.FSub(lo, hi))
			b.write(d.terms.At(0), re)
			b.write(d.terms.At(d.second()), im)
		})
		d.weigh(2, d.sourceWord)
		d.unfold(b.complexBytes, func(sums ir.Address) (lo, hi ir.Vec) {
			even, odd := b.pairs.Trade(b.read(sums), b.read(sums.Plus(d.second())))
			even, odd, turn := u.FMul(even, b.factor), b.pairs.Swap(odd), u.FMul(b.sign, b.factor)
			return u.FMulSub(even, odd, turn), u.FMulAdd(even, odd, turn)
		})
		d.past(d.src, d.src, b.complexBytes, "Lower", "Upper")
	})
}

// FromRealDense writes the kernel of that name.
func FromRealDense(b *PairBuilder) {
	b.eachDenseLine(func(d *denseBuilder) {
		d.fold(b.WordBytes(), func(lo, hi ir.Vec) {
			hi = b.pairs.Swap(hi)
			x, y := b.interleave(b.unit.FAdd(lo, hi), b.unit.FSub(lo, hi))
			b.write(d.terms.At(0), x)
			b.write(d.terms.At(b.bytes), y)
		})
		d.weigh(1, d.sourceWord)
		b.f.Point(d.lo, d.dst.At(0))
		d.copySpectrum(d.lo, d.sums, 1)
		d.skipSpectrum(d.dst)
		d.past(d.src, d.src, b.WordBytes(), "Lower", "Upper")
	})
}

// ToRealDense writes the kernel of that name.
func ToRealDense(b *PairBuilder) {
	u := b.unit
	b.eachDenseLine(func(d *denseBuilder) {
		d.frame(d.terms)
		b.f.Point(d.lo, d.src.At(b.complexBytes))
		d.copySpectrum(d.terms, d.lo, 0)
		// This clears the last imaginary part for an even length, and is past it for an odd one.
		d.frame(d.terms)
		d.past(d.terms, d.terms, b.WordBytes(), "Lower", "Upper")
		b.write(d.terms.At(-b.WordBytes()), b.both(0))
		d.weigh(1, func(int) ir.Vec { return u.FMul(d.sourceWord(0), b.both(0.5)) })
		d.unfold(b.WordBytes(), func(sums ir.Address) (lo, hi ir.Vec) {
			even, odd := b.separate(b.read(sums), b.read(sums.Plus(b.bytes)))
			even = u.FMul(even, b.factor)
			return u.FMulAdd(even, odd, b.factor), b.pairs.Swap(u.FMulSub(even, odd, b.factor))
		})
		d.skipSpectrum(d.src)
	})
}
