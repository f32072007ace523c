// Package pass describes each kernel of the contract once, for every
// instruction set and class of modulus. A pass asks about lanes and registers,
// never about instruction sets.
package pass

import (
	"math/bits"

	"github.com/butterfly/butterfly/gen/arith"
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// Builder is what a pass writes one kernel with.
type Builder struct {
	simd.Shape
	f    *ir.Func
	unit simd.Unit
	ring arith.Ring
}

// NewBuilder starts a kernel whose last parameter points at a backend.Modulus,
// or at a backend.Table, which begins with one.
func NewBuilder(f *ir.Func, u simd.Unit, ring arith.Constructor) *Builder {
	return &Builder{u.Shape(), f, u, ring(u, f.Arg(f.Params[len(f.Params)-1]).At(0))}
}

func log2(n int) int { return bits.TrailingZeros(uint(n)) }

// An unrolling is the most copies of a body that a loop has for the scheduler
// to overlap, and the most operations that those are worth.
type unrolling struct{ copies, operations int }

var (
	// pointwise bodies have short chains, and soon wait for memory anyway.
	pointwise = unrolling{4, 80}
	// The levels within a vector are one long chain, and so are sums of products.
	inLanes  = unrolling{8, 900}
	products = unrolling{4, 1100}
)

// columns returns the unrolling for a pass of so many levels.
func columns(levels int) unrolling { return unrolling{min(16>>levels, 4), 520} }

// loop consumes counter in steps of size: unrolled while it can, then one at a
// time. The body is told how many copies to do.
func (b *Builder) loop(counter ir.Scalar, size int, u unrolling, body func(copies int)) {
	copies := u.copies
	for single := b.f.Size(func() { body(1) }); copies > 1 && copies*single > u.operations; {
		copies /= 2
	}
	b.f.Loop(counter, copies*size, func() { body(copies) })
	if copies > 1 {
		b.f.Loop(counter, size, func() { body(1) })
	}
}

// A cursor gives the address of the current vector in a slice argument.
type cursor func(slice string) ir.Address

// cursor returns the one that is so many vectors ahead.
func (b *Builder) cursor(vectors int) cursor {
	return func(slice string) ir.Address { return b.f.Base(slice).At(vectors * b.VectorBytes()) }
}

// eachVector runs body on every vector of the slices, the first of which gives
// the length.
func (b *Builder) eachVector(slices []string, body func(at cursor)) {
	b.loop(b.f.Len(slices[0]), b.Lanes, pointwise, func(copies int) {
		for i := range copies {
			body(b.cursor(i))
		}
		b.advance(copies, slices...)
	})
}

// advance moves slice arguments on by so many vectors.
func (b *Builder) advance(vectors int, slices ...string) {
	for _, slice := range slices {
		bytes := vectors * b.VectorBytes()
		if b.isWide(slice) {
			bytes *= 2
		}
		b.f.Advance(bytes, b.f.Base(slice))
	}
}

// loadFrom loads a vector that may be the last of its slice.
func (b *Builder) loadFrom(at ir.Address, last bool) ir.Vec {
	if last {
		return b.unit.Load(at)
	}
	return b.unit.LoadAmid(at)
}

func (b *Builder) load(at ir.Address, form arith.Form) arith.Value {
	return b.ring.Read(b.unit.Load(at), form)
}

// A reader turns a vector of the caller's slice into a value.
type reader func(v ir.Vec) arith.Value

// Source is what the input of a transform holds.
type Source int

// The sources.
const (
	FromResidues Source = iota
	FromWords
)

func (b *Builder) reader(from Source) reader {
	if from == FromWords {
		return b.ring.Reduce
	}
	return b.readerOf(arith.Residues)
}

func (b *Builder) readerOf(form arith.Form) reader {
	return func(v ir.Vec) arith.Value { return b.ring.Read(v, form) }
}

// inForm reduces v as if it had been stored in a form.
func (b *Builder) inForm(v arith.Value, form arith.Form) arith.Value {
	return b.ring.Read(b.ring.Write(v, form), form)
}

func (b *Builder) store(at ir.Address, v arith.Value, form arith.Form) {
	b.unit.Store(at, b.ring.Write(v, form))
}
