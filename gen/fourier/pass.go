package fourier

import (
	"math"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// Pass writes Split or Merge for one radix.
func Pass(d backend.Direction, radix int) func(*Builder) {
	return func(b *Builder) {
		f := b.f
		node, stride := f.Base("a"), b.scale(f.Arg("stride"), b.complexBytes)
		w, triple, width := f.Base("w"), f.NewScalar(), f.NewScalar()
		f.Point(triple, ir.Address{Base: stride, Index: stride, Shift: 1})
		// Each pointer reaches four rows.
		pointers := []ir.Scalar{f.NewScalar(), f.NewScalar()}[:(radix+3)/4]
		past := func(base ir.Scalar, rows int) ir.Address {
			at := []ir.Address{{}, {Index: stride}, {Index: stride, Shift: 1}, {Index: triple}, {Index: stride, Shift: 2}}[rows]
			at.Base = base
			return at
		}
		f.Loop(f.Arg("nodes"), 1, func() {
			for i, pointer := range pointers {
				f.Point(pointer, node.At(0))
				f.Point(node, past(node, min(radix-4*i, 4)))
			}
			f.LoadArg(width, "width")
			f.Loop(width, b.Lanes, func() {
				b.butterfly(d, radix, w, func(row int) ir.Address { return past(pointers[row/4], row%4) })
				f.Advance(b.cellBytes(), pointers...)
			})
			f.Advance((radix-1)*b.complexBytes, w)
		})
	}
}

// butterfly transforms one column. It loads the twiddles afresh, because the
// rows need the registers more.
func (b *Builder) butterfly(d backend.Direction, radix int, w ir.Scalar, at func(row int) ir.Address) {
	twiddle := func(row int, x cell, side backend.Direction) cell {
		if row == 0 || d != side {
			return x
		}
		return b.mul(x, b.repeat(w.At((row-1)*b.complexBytes)))
	}
	b.dft(radix,
		func(row int) cell { return twiddle(row, b.load(at(row)).facing(d), backend.Forward) },
		func(row int, x cell) { b.store(at(row), twiddle(row, x, backend.Inverse).facing(d)) })
}

// dft takes each term as late as it can and gives each result as early, but
// never before it has taken all the terms.
func (b *Builder) dft(n int, take func(j int) cell, give func(k int, x cell)) {
	switch {
	case n == 1:
		give(0, take(0))
	case n%2 == 1:
		b.oddDFT(n, take, give)
	default:
		var halves [2][4]cell
		for parity := range halves {
			b.dft(n/2, func(j int) cell { return take(2*j + parity) }, func(k int, x cell) { halves[parity][k] = x })
		}
		for k := range n / 2 {
			sum, difference := b.join(halves[0][k], halves[1][k], 8*k/n)
			give(k, sum)
			give(k+n/2, difference)
		}
	}
}

// join returns x ± y·exp(-2πi·eighths/8).
func (b *Builder) join(x, y cell, eighths int) (sum, difference cell) {
	diagonal := b.constant(math.Sqrt2 / 2)
	switch eighths {
	case 0:
		return b.add(x, y), b.sub(x, y)
	case 1:
		y = b.subTurned(y, y)
		return b.addTimes(x, y, diagonal), b.subTimes(x, y, diagonal)
	case 2:
		return b.subTurned(x, y), b.addTurned(x, y)
	}
	y = b.addTurned(y, y)
	return b.subTimes(x, y, diagonal), b.addTimes(x, y, diagonal)
}

// oddDFT pairs term j with term n-j: their sum meets the cosines, and their
// difference the sines.
func (b *Builder) oddDFT(n int, take func(j int) cell, give func(k int, x cell)) {
	var sums, differences [4]cell
	for j := 1; j <= n/2; j++ {
		x, y := take(j), take(n-j)
		sums[j], differences[j] = b.add(x, y), b.sub(x, y)
	}
	first := take(0)
	total := first
	for _, sum := range sums[1 : n/2+1] {
		total = b.add(total, sum)
	}
	give(0, total)
	for k := 1; k <= n/2; k++ {
		even, odd := first, cell{}
		for j := 1; j <= n/2; j++ {
			turn, accumulate := j*k%n, b.addTimes
			if turn > n/2 {
				turn, accumulate = n-turn, b.subTimes
			}
			cos, sin := root(turn, n)
			even = b.addTimes(even, sums[j], b.constant(cos))
			odd = accumulate(odd, differences[j], b.constant(sin))
		}
		give(k, b.subTurned(even, odd))
		give(n-k, b.addTurned(even, odd))
	}
}
