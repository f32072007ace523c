package fourier

import (
	"math/bits"
	"slices"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// PairBuilder is what a kernel of backend.FourierKernels is written with. Its
// vectors hold complex numbers as pairs of lanes.
type PairBuilder struct {
	*Builder
	pairs simd.Pairs
	// lanes counts the numbers in a vector, and bytes is their size. A lone pair
	// of single precision leaves the rest of its register idle.
	lanes, bytes int
	// sign and factor are the Sign and Scale of the twiddles, once they are read.
	sign, factor ir.Vec
}

// NewPairBuilder starts a kernel on vectors of so many complex numbers.
func NewPairBuilder(f *ir.Func, u simd.Unit, lanes int) *PairBuilder {
	b := NewBuilder(f, u)
	return &PairBuilder{Builder: b, pairs: u.(simd.Pairs), lanes: lanes, bytes: lanes * b.complexBytes}
}

// twiddles reads the argument t, and returns a register that points at its table.
func (b *PairBuilder) twiddles() ir.Scalar {
	t := b.f.Arg("t")
	b.readFactors(t)
	b.findTable(t)
	return t
}

func (b *PairBuilder) readFactors(t ir.Scalar) {
	b.sign, b.factor = b.unit.Repeat(t.At(0), 2), b.unit.Repeat(t.At(b.complexBytes), 1)
}

func (b *PairBuilder) tableOffset() int { return (3*b.WordBytes() + 7) &^ 7 }

// findTable turns a pointer to a backend.Twiddles into one to its table.
func (b *PairBuilder) findTable(t ir.Scalar) { b.f.LoadScalar(t, t.At(b.tableOffset())) }

func (b *PairBuilder) read(at ir.Address) ir.Vec { return b.unit.Repeat(at, 2*b.lanes) }

func (b *PairBuilder) write(at ir.Address, v ir.Vec) {
	if b.lanes == 1 {
		b.pairs.StorePair(at, v)
	} else {
		b.unit.Store(at, v)
	}
}

func (b *PairBuilder) pair(re, im float64) ir.Vec { return b.pairs.PairLiteral(b.word(re), b.word(im)) }

func (b *PairBuilder) both(x float64) ir.Vec { return b.pair(x, x) }

// signed returns what multiplies a swapped number to make it k times a quarter
// turn of that number, in the direction of the transform.
func (b *PairBuilder) signed(k float64) ir.Vec {
	if k == 1 {
		return b.sign
	}
	return b.unit.FMul(b.sign, b.both(k))
}

func (b *PairBuilder) conjugate(x ir.Vec) ir.Vec {
	return b.unit.Xor(x, b.pairs.PairLiteral(0, 1<<(b.Bits-1)))
}

func (b *PairBuilder) ones() uint64 { return 1<<b.Bits - 1 }

// realPart clears the imaginary parts, whatever they are.
func (b *PairBuilder) realPart(x ir.Vec) ir.Vec {
	return b.unit.And(x, b.pairs.PairLiteral(b.ones(), 0))
}

// timesOne multiplies x by the number at an address, or by its conjugate.
func (b *PairBuilder) timesOne(x ir.Vec, at ir.Address, conjugate bool) ir.Vec {
	w := b.repeat(at)
	return b.pairs.MulPairs(x, w.re, w.im, conjugate)
}

// timesEach is timesOne with a number for each lane.
func (b *PairBuilder) timesEach(x ir.Vec, at ir.Address, conjugate bool) ir.Vec {
	if b.lanes == 1 {
		return b.timesOne(x, at, conjugate)
	}
	re, im := b.pairs.LoadParts(at)
	return b.pairs.MulPairs(x, re, im, conjugate)
}

func (b *PairBuilder) reverse(x ir.Vec) ir.Vec {
	if b.lanes == 1 {
		return x
	}
	return b.pairs.ReversePairs(x)
}

// stride loads an argument that counts complex numbers, as bytes.
func (b *PairBuilder) stride(dst ir.Scalar, name string) ir.Scalar {
	b.f.LoadArg(dst, name)
	return b.scale(dst, b.complexBytes)
}

// A cursor is a pointer that moves so many times as fast as a row is walked.
type cursor struct {
	ir.Scalar
	speed int
}

// eachVector walks a row of numbers whose bytes are in width, which it destroys
// along with step. The last vector ends with the row.
func (b *PairBuilder) eachVector(width, step ir.Scalar, cursors []cursor, body func()) {
	if b.lanes > 1 {
		b.eachRaggedVector(width, step, cursors, body)
		return
	}
	b.f.Loop(width, b.bytes, func() {
		body()
		b.advance(1, cursors)
	})
}

func (b *PairBuilder) advance(vectors int, cursors []cursor) {
	for _, c := range cursors {
		b.f.Advance(vectors*c.speed*b.bytes, c.Scalar)
	}
}

// eachRaggedVector is eachVector for a row of numbers or of reals.
func (b *PairBuilder) eachRaggedVector(width, step ir.Scalar, cursors []cursor, body func()) {
	f := b.f
	b.advance(-1, cursors)
	f.Batches(width, b.bytes, func(length func(ir.Scalar)) {
		length(step)
		for _, c := range cursors {
			for rest := c.speed; rest > 0; {
				shift := min(bits.Len(uint(rest))-1, 3)
				f.Point(c.Scalar, ir.Address{Base: c.Scalar, Index: step, Shift: shift})
				rest -= 1 << shift
			}
		}
		body()
	})
}

// blocks returns where the runs of a size start that cover n ≥ size places.
func blocks(n, size int) (starts []int) {
	for start := 0; start < n; start += size {
		starts = append(starts, min(start, n-size))
	}
	return starts
}

// transposer returns a function that takes each of n rows, in any order. As soon
// as it has a square of them, it gives the columns: lane l of the rows from first on.
func (b *PairBuilder) transposer(n int, give func(l, first int, column ir.Vec)) func(row int, x ir.Vec) {
	rows := make([]ir.Vec, n)
	return func(row int, x ir.Vec) {
		rows[row] = x
		for _, first := range blocks(n, b.lanes) {
			square := rows[first : first+b.lanes]
			if slices.Contains(square, x) && !slices.Contains(square, nil) {
				for l, column := range b.pairs.TransposePairs(square) {
					give(l, first, column)
				}
			}
		}
	}
}
