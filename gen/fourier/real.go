package fourier

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// untangle is the step of backend.FourierKernels.Untangle, where y is the
// conjugate of z and times multiplies by t.
func (b *PairBuilder) untangle(x, z ir.Vec, times func(ir.Vec) ir.Vec) (lo, hi ir.Vec) {
	u, y := b.unit, b.conjugate(z)
	p := times(u.FSub(x, y))
	return u.FAdd(y, p), b.conjugate(u.FSub(x, p))
}

// untangleVectors is untangle for a vector of terms, where z and hi run backwards.
func (b *PairBuilder) untangleVectors(x, z ir.Vec, t ir.Address, d backend.Direction) (lo, hi ir.Vec) {
	lo, hi = b.untangle(x, b.reverse(z), func(v ir.Vec) ir.Vec { return b.timesEach(v, t, d == backend.Inverse) })
	return lo, b.reverse(hi)
}

// untangleLanes sets terms 1 to n/2-1 of dst from those of src, for lines of n reals.
func (b *PairBuilder) untangleLanes(n int, src func(k int) ir.Vec, dst func(k int, x ir.Vec), d backend.Direction) {
	for k := 1; 4*k < n; k++ {
		cos, sin := root(k, n)
		lo, hi := b.untangle(src(k), src(n/2-k), func(v ir.Vec) ir.Vec {
			return b.pairs.MulPairs(v, b.both((1-sin)/2), b.both(-cos/2), d == backend.Inverse)
		})
		dst(k, lo)
		dst(n/2-k, hi)
	}
	if n%4 == 0 {
		dst(n/4, b.conjugate(src(n/4)))
	}
}

// Untangle writes the kernel of that name.
func Untangle(d backend.Direction) func(*PairBuilder) {
	return func(b *PairBuilder) {
		f := b.f
		dstLo, lo, t, dstHi, hi := f.Base("dst"), f.Base("src"), f.Base("t"), f.NewScalar(), f.NewScalar()
		b.skip(b.stride(dstHi, "src_len"), dstLo)
		b.skip(b.stride(hi, "src_len"), lo)
		f.Loop(f.Len("t"), b.lanes, func() {
			f.Advance(-b.bytes, hi, dstHi)
			x, z := b.untangleVectors(b.read(lo.At(0)), b.read(hi.At(0)), t.At(0), d)
			b.write(dstLo.At(0), x)
			b.write(dstHi.At(0), z)
			f.Advance(b.bytes, lo, dstLo, t)
		})
	}
}

// FromRealShort writes the kernel of that name for n reals.
func FromRealShort(n int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		b.eachLine(1, n+2, n, func(dst, src, w ir.Address) {
			z := make([]ir.Vec, n/2/b.lanes)
			t, middle := b.short(n/2, w, b.vectorsAt(src), func(i int, x ir.Vec) { z[i] = x }), len(z)/2
			b.write(dst.Plus(middle*b.bytes), b.conjugate(z[middle])) // all but its first term is overwritten
			for i := range middle {
				mirror := len(z) - 1 - i
				lo, hi := b.untangleVectors(z[i], b.unit.Window(z[mirror], z[(mirror+1)%len(z)], 2), t.Plus(i*b.bytes), backend.Forward)
				b.write(dst.Plus(i*b.bytes), lo)
				b.write(dst.Plus(mirror*b.bytes+b.complexBytes), hi)
			}
		})
	}
}

// ToRealShort writes the kernel of that name for n reals.
func ToRealShort(n int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		u, z := b.unit, make([]ir.Vec, n/2/b.lanes)
		// The masks that clear the imaginary part of the first term, and of the last.
		ones, reals := b.pairs.PairLiteral(b.ones(), b.ones()), b.pairs.PairLiteral(b.ones(), 0)
		firstReal, lastReal := u.Window(reals, ones, 2*b.lanes-2), u.Window(ones, reals, 2)
		b.eachLine(1, n, n+2, func(dst, src, w ir.Address) {
			middle, t := len(z)/2, w.Plus((n/2-n/2/backend.ShortRadix(n/2))*b.complexBytes)
			before := b.conjugate(b.read(src.Plus((middle-1)*b.bytes + b.complexBytes)))
			for i := middle - 1; i >= 0; i-- {
				mirror := len(z) - 1 - i
				lo, hi := b.read(src.Plus(i*b.bytes)), b.read(src.Plus(mirror*b.bytes+b.complexBytes))
				if i == 0 {
					lo, hi = u.And(lo, firstReal), u.And(hi, lastReal)
				}
				z[i], hi = b.untangleVectors(lo, hi, t.Plus(i*b.bytes), backend.Inverse)
				z[mirror], before = u.Window(before, hi, 2*b.lanes-2), hi
			}
			b.short(n/2, w, func(i int) ir.Vec { return z[i] }, b.vectorsTo(dst))
		})
	}
}

// FromReal writes the kernel of that name for n reals.
func FromReal(n int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		u, half := b.unit, n/2
		b.eachLine(b.lanes, 2*half+2, n, func(dst, src, _ ir.Address) {
			pair, give := b.acrossLines(src, n), b.intoLines(dst, half+1)
			if n%2 == 1 {
				b.fromOddReal(n, pair, give)
				return
			}
			z := b.several(1, half, func(_, j int) ir.Vec { return pair(2 * j) })[0]
			even, odd := b.pairs.Trade(z[0], z[0])
			give(0, b.realPart(u.FAdd(even, odd)))
			give(half, b.realPart(u.FSub(even, odd)))
			b.untangleLanes(n, func(k int) ir.Vec { return z[k] }, give, backend.Forward)
		})
	}
}

// ToReal writes the kernel of that name for n reals.
func ToReal(n int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		u, half := b.unit, n/2
		b.eachLine(b.lanes, n, 2*half+2, func(dst, src, _ ir.Address) {
			pair := b.acrossLines(src, 2*half+2)
			term := func(k int) ir.Vec { return pair(2 * k) }
			if n%2 == 1 {
				b.toOddReal(n, term, dst)
				return
			}
			z, give := make([]ir.Vec, half), b.intoLines(dst, half)
			first, _ := b.pairs.Trade(term(0), term(0))
			last, _ := b.pairs.Trade(term(half), term(half))
			z[0] = u.FMulAdd(u.FMul(first, b.both(0.5)), last, b.pair(0.5, -0.5))
			b.untangleLanes(n, term, func(k int, x ir.Vec) { z[k] = x }, backend.Inverse)
			b.transform(half, func(k int) ir.Vec { return z[k] }, func(j int, x ir.Vec) { give(j, u.FMul(x, b.factor)) })
		})
	}
}

// weigh returns first + Σ terms[j-1]·(cos, -sin)(2πjk/n), part by part. Both ways,
// that is most of the transform of an odd number of reals.
func (b *PairBuilder) weigh(n, k int, first ir.Vec, terms []ir.Vec) ir.Vec {
	if k == 0 {
		return b.realPart(b.total(first, terms))
	}
	for j, x := range terms {
		cos, sin := root((j+1)*k, n)
		first = b.unit.FMulAdd(first, x, b.pair(cos, -sin))
	}
	return first
}

func (b *PairBuilder) fromOddReal(n int, pair func(j int) ir.Vec, give func(k int, x ir.Vec)) {
	twice := func(j int) ir.Vec {
		start := min(j&^1, n-2)
		re, im := b.pairs.Trade(pair(start), pair(start))
		return []ir.Vec{re, im}[j-start]
	}
	folded := make([]ir.Vec, n/2) // the sum and the difference of terms j and n-j
	for j := range folded {
		folded[j] = b.unit.FMulAdd(twice(j+1), twice(n-1-j), b.pair(1, -1))
	}
	for k := range n/2 + 1 {
		give(k, b.weigh(n, k, b.realPart(pair(0)), folded))
	}
}

func (b *PairBuilder) toOddReal(n int, term func(k int) ir.Vec, dst ir.Address) {
	u, terms := b.unit, make([]ir.Vec, n/2)
	for k := range terms {
		terms[k] = u.FMul(term(k+1), b.factor)
	}
	first := u.FMul(b.realPart(term(0)), u.FMul(b.factor, b.both(0.5)))
	// Term j is the sum of the parts of folded, and term n-j their difference.
	unfold := func(j int) (folded ir.Vec, sign float64) {
		if j > n/2 {
			return b.weigh(n, n-j, first, terms), -1
		}
		return b.weigh(n, j, first, terms), 1
	}
	for _, start := range blocks(n, 2*b.lanes) {
		collect := b.transposer(b.lanes, func(l, _ int, x ir.Vec) { b.write(dst.Plus((l*n+start)*b.WordBytes()), x) })
		for i := range b.lanes {
			x, xSign := unfold(start + 2*i)
			y, ySign := unfold(start + 2*i + 1)
			even, odd := b.pairs.Trade(x, y)
			collect(i, u.FMulAdd(even, odd, b.pair(xSign, ySign)))
		}
	}
}
