// Package fourier describes each floating-point kernel of the contract once, for
// every instruction set. Operations are written in the order they should run.
package fourier

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// Builder is what one kernel is written with.
type Builder struct {
	simd.Shape
	f       *ir.Func
	unit    simd.Unit
	reorder simd.Reorderer
	// complexBytes is the size of a complex number.
	complexBytes int
}

// NewBuilder starts a kernel in the precision of a unit's lanes.
func NewBuilder(f *ir.Func, u simd.Unit) *Builder {
	return &Builder{u.Shape(), f, u, u.(simd.Reorderer), 2 * u.Shape().WordBytes()}
}

func (b *Builder) cellBytes() int { return b.Lanes * b.complexBytes }

// word returns the bits of x, rounded to a lane.
func (b *Builder) word(x float64) uint64 {
	if b.Bits == 32 {
		return uint64(math.Float32bits(float32(x)))
	}
	return math.Float64bits(x)
}

func (b *Builder) constant(x float64) ir.Vec { return b.unit.Literal(b.word(x)) }

// scale multiplies s by a power of two and returns it.
func (b *Builder) scale(s ir.Scalar, factor int) ir.Scalar {
	b.f.ShiftLeft(s, bits.TrailingZeros(uint(factor)))
	return s
}

// skip moves a pointer on by the bytes in a register.
func (b *Builder) skip(pointer, bytes ir.Scalar) {
	b.f.Point(pointer, ir.Address{Base: pointer, Index: bytes})
}

// accumulate adds x·y to a variable.
func (b *Builder) accumulate(sum ir.Variable, x, y ir.Vec) {
	b.f.Update(sum, func(current ir.Vec) ir.Vec { return b.unit.FMulAdd(current, x, y) })
}

// A cell is a vector of complex numbers.
type cell struct{ re, im ir.Vec }

// swapped returns i times the conjugate. An algorithm between two swaps runs as
// if its constants were conjugated, at no cost.
func (x cell) swapped() cell { return cell{x.im, x.re} }

// facing swaps x for the inverse direction.
func (x cell) facing(d backend.Direction) cell {
	if d == backend.Inverse {
		return x.swapped()
	}
	return x
}

func (b *Builder) load(at ir.Address) cell {
	return cell{b.unit.Load(at), b.unit.Load(at.Plus(b.VectorBytes()))}
}

func (b *Builder) store(at ir.Address, x cell) {
	b.unit.Store(at, x.re)
	b.unit.Store(at.Plus(b.VectorBytes()), x.im)
}

// loadNumbers reads ordinary complex numbers, and storeNumbers writes them.
func (b *Builder) loadNumbers(at ir.Address) cell { return b.unzip(b.load(at)) }

func (b *Builder) storeNumbers(at ir.Address, x cell) {
	lo, hi := b.unit.Zip(x.re, x.im)
	b.store(at, cell{lo, hi})
}

func (b *Builder) unzip(x cell) cell {
	re, im := b.unit.Unzip(x.re, x.im)
	return cell{re, im}
}

// repeat fills a cell with one complex number.
func (b *Builder) repeat(at ir.Address) cell {
	return cell{b.unit.Repeat(at, 1), b.unit.Repeat(at.Plus(b.WordBytes()), 1)}
}

func (b *Builder) add(x, y cell) cell { return cell{b.unit.FAdd(x.re, y.re), b.unit.FAdd(x.im, y.im)} }

func (b *Builder) sub(x, y cell) cell { return cell{b.unit.FSub(x.re, y.re), b.unit.FSub(x.im, y.im)} }

func (b *Builder) mul(x, y cell) cell {
	u := b.unit
	return cell{u.FMulSub(u.FMul(x.re, y.re), x.im, y.im), u.FMulAdd(u.FMul(x.re, y.im), x.im, y.re)}
}

// times returns k·x for a real k.
func (b *Builder) times(x cell, k ir.Vec) cell {
	return cell{b.unit.FMul(x.re, k), b.unit.FMul(x.im, k)}
}

// addTimes returns sum + k·x for a real k, where the zero cell is zero.
func (b *Builder) addTimes(sum, x cell, k ir.Vec) cell {
	if sum == (cell{}) {
		return b.times(x, k)
	}
	return cell{b.unit.FMulAdd(sum.re, x.re, k), b.unit.FMulAdd(sum.im, x.im, k)}
}

// subTimes returns sum - k·x for a real k.
func (b *Builder) subTimes(sum, x cell, k ir.Vec) cell {
	return cell{b.unit.FMulSub(sum.re, x.re, k), b.unit.FMulSub(sum.im, x.im, k)}
}

// addTurned returns x + i·y, and subTurned x - i·y.
func (b *Builder) addTurned(x, y cell) cell {
	return cell{b.unit.FSub(x.re, y.im), b.unit.FAdd(x.im, y.re)}
}

func (b *Builder) subTurned(x, y cell) cell { return b.addTurned(x.swapped(), y.swapped()).swapped() }
