package fourier

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// RealTurn writes FromRealTurn or ToRealTurn for one radix. A vector of reals has
// twice the columns of a vector of numbers, so it becomes two of those.
func RealTurn(d backend.Direction, radix int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		f, kept := b.f, radix/2+1
		reals, turned, w := f.Base("reals"), f.Base("turned"), f.Base("w")
		row, tableRow, width := b.scale(f.Arg("row"), b.WordBytes()), b.stride(f.NewScalar(), "row"), b.scale(f.Arg("width"), b.WordBytes())
		twiddle := func(x ir.Vec, half, k int) ir.Vec {
			if k == 0 {
				return x
			}
			return b.timesEach(x, w.Row(k-1, tableRow).Plus(half*b.bytes), d == backend.Inverse)
		}
		at := func(half int) ir.Address { return turned.At(half * kept * b.bytes) }
		b.eachRaggedVector(width, f.NewScalar(), []cursor{{reals, 1}, {turned, 2 * kept}, {w, 2}}, func() {
			if d == backend.Forward {
				lo, hi := b.intoLines(at(0), kept), b.intoLines(at(1), kept)
				b.fromRealColumns(radix, func(j int) ir.Vec { return b.read(reals.Row(j, row)) }, func(k int, re, im ir.Vec) {
					x, y := b.interleave(re, im)
					lo(k, twiddle(x, 0, k))
					hi(k, twiddle(y, 1, k))
				})
				return
			}
			lo, hi := b.acrossLines(at(0), 2*kept), b.acrossLines(at(1), 2*kept)
			b.toRealColumns(radix, func(k int) (re, im ir.Vec) { return b.separate(twiddle(lo(2*k), 0, k), twiddle(hi(2*k), 1, k)) },
				func(j int, x ir.Vec) { b.write(reals.Row(j, row), x) })
		})
	}
}

func (b *PairBuilder) interleave(re, im ir.Vec) (lo, hi ir.Vec) {
	if b.lanes == 1 {
		return b.pairs.Trade(re, im)
	}
	return b.unit.Zip(re, im)
}

func (b *PairBuilder) separate(lo, hi ir.Vec) (re, im ir.Vec) {
	if b.lanes == 1 {
		return b.pairs.Trade(lo, hi)
	}
	return b.unit.Unzip(lo, hi)
}

func (b *PairBuilder) fromRealColumns(n int, take func(j int) ir.Vec, give func(k int, re, im ir.Vec)) {
	var sums, differences []ir.Vec
	for j := 1; j <= n/2; j++ {
		x, y := take(j), take(n-j)
		sums, differences = append(sums, b.unit.FAdd(x, y)), append(differences, b.unit.FSub(y, x))
	}
	first := take(0)
	give(0, b.total(first, sums), b.both(0))
	for k := 1; k <= n/2; k++ {
		re, im := b.series(n, k, first, sums, differences, b.both)
		give(k, re, im)
	}
}

func (b *PairBuilder) toRealColumns(n int, take func(k int) (re, im ir.Vec), give func(j int, x ir.Vec)) {
	first, _ := take(0)
	first = b.unit.FMul(first, b.both(0.5))
	re, im := make([]ir.Vec, n/2), make([]ir.Vec, n/2)
	for k := range re {
		re[k], im[k] = take(k + 1)
	}
	give(0, b.total(first, re))
	for j := 1; j <= n/2; j++ {
		even, odd := b.series(n, j, first, re, im, b.both)
		give(j, b.unit.FSub(even, odd))
		give(n-j, b.unit.FAdd(even, odd))
	}
}

// MirrorRows writes the kernel Mirror.
func MirrorRows(b *PairBuilder) {
	f := b.f
	dst, src, dstRow, srcRow := f.Base("dst"), f.Base("src"), b.stride(f.NewScalar(), "dstRow"), b.stride(f.NewScalar(), "srcRow")
	b.skip(src, b.stride(f.NewScalar(), "first"))
	f.Loop(f.Arg("rows"), 1, func() {
		b.write(dst.At(0), b.conjugate(b.reverse(b.read(src.At(0)))))
		b.skip(dst, dstRow)
		b.skip(src, srcRow)
	})
}
