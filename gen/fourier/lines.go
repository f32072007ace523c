package fourier

import (
	"cmp"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/internal/backend"
)

// eachLine is the frame of a backend.Lines that takes so many lines at a time.
// The lengths of a line count reals.
func (b *PairBuilder) eachLine(lines, dstLen, srcLen int, body func(dst, src, w ir.Address)) {
	f := b.f
	dst, src, w := f.Base("dst"), f.Base("src"), b.twiddles()
	f.Loop(f.Arg("count"), lines, func() {
		body(dst.At(0), src.At(0), w.At(0))
		f.Advance(lines*dstLen*b.WordBytes(), dst)
		f.Advance(lines*srcLen*b.WordBytes(), src)
	})
}

// acrossLines reads a line of n reals into each lane. It returns a function for
// the pair that starts at real j, where j is even or the last but one.
func (b *PairBuilder) acrossLines(at ir.Address, n int) func(j int) ir.Vec {
	pairs := make([]ir.Vec, n)
	return func(j int) ir.Vec {
		if pairs[j] == nil {
			first := n - 2*b.lanes
			if j%2 == 0 {
				first = min(j-j%(2*b.lanes), first&^1)
			}
			rows := make([]ir.Vec, b.lanes)
			for l := range rows {
				rows[l] = b.read(at.Plus((l*n + first) * b.WordBytes()))
			}
			for i, x := range b.pairs.TransposePairs(rows) {
				pairs[first+2*i] = cmp.Or(pairs[first+2*i], x)
			}
		}
		return pairs[j]
	}
}

// intoLines returns a function that takes each of n complex terms, and writes a
// line from each lane.
func (b *PairBuilder) intoLines(at ir.Address, n int) func(k int, x ir.Vec) {
	return b.transposer(n, func(l, k int, x ir.Vec) { b.write(at.Plus((l*n+k)*b.complexBytes), x) })
}

// Lines writes the kernel of that name for n terms.
func Lines(n int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		b.eachLine(b.lanes, 2*n, 2*n, func(dst, src, _ ir.Address) {
			pair, give := b.acrossLines(src, 2*n), b.intoLines(dst, n)
			b.transform(n, func(j int) ir.Vec { return pair(2 * j) }, func(k int, x ir.Vec) { give(k, b.unit.FMul(x, b.factor)) })
		})
	}
}

// Short writes the kernel of that name for n terms.
func Short(n int) func(*PairBuilder) {
	return func(b *PairBuilder) {
		b.eachLine(1, 2*n, 2*n, func(dst, src, w ir.Address) { b.short(n, w, b.vectorsAt(src), b.vectorsTo(dst)) })
	}
}

func (b *PairBuilder) vectorsAt(at ir.Address) func(i int) ir.Vec {
	return func(i int) ir.Vec { return b.read(at.Plus(i * b.bytes)) }
}

func (b *PairBuilder) vectorsTo(at ir.Address) func(i int, x ir.Vec) {
	return func(i int, x ir.Vec) { b.write(at.Plus(i*b.bytes), x) }
}

// short is a Turn and a Pass with no memory between them. It takes and gives the
// vectors of one line by number, and returns where its table ends.
func (b *PairBuilder) short(n int, w ir.Address, take func(i int) ir.Vec, give func(i int, x ir.Vec)) ir.Address {
	rows := backend.ShortRadix(n)
	columns, turned := n/rows, make([]ir.Vec, n/b.lanes)
	for first := 0; first < columns; first += b.lanes {
		b.turn(rows, w, func(j int) ir.Vec { return take((j*columns + first) / b.lanes) },
			func(c, k int, x ir.Vec) { turned[((first+c)*rows+k)/b.lanes] = x })
		w = w.Plus((rows - 1) * b.bytes)
	}
	across := rows / b.lanes
	for i := range across {
		b.transform(columns, func(j int) ir.Vec { return turned[j*across+i] }, func(k int, x ir.Vec) { give(k*across+i, x) })
	}
	return w
}
