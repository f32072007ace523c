package fftsched

import (
	"math/bits"
	"sync/atomic"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Ring multiplies complex polynomials modulo x^n - i, or real ones modulo
// x^2n + 1. Those are the same ring, with the upper half of the real terms as
// the imaginary parts, so real data needs no pass of its own. It is immutable.
//
// A term of a product is that of the linear convolution if none wraps onto it.
// Inputs may be shorter than the ring, and dst may overlap them. Results do not
// depend on limit, the most goroutines to use, where 0 means GOMAXPROCS.
type Ring[E floats.Number] struct {
	terms int
	// Only the one for the precision of E is set.
	single CellRing[float32]
	double CellRing[float64]
}

// CellTerms returns how many terms of a ring one cell holds.
func CellTerms[E floats.Number](k floats.Kernels[E]) int { return 2 * k.Lanes / floats.Parts[E]() }

// RingCells returns the cells of the smallest ring with so many terms ≥ 1.
func RingCells[E floats.Number](k floats.Kernels[E], terms int) int {
	odd, shift := ringSize((terms-1)/CellTerms(k) + 1)
	return oddParts[odd] << shift
}

// NewRing returns the smallest ring with at least so many cells.
func NewRing[E floats.Number](k floats.Kernels[E], cells int) (r Ring[E]) {
	if k.Single != nil {
		r.single = NewCellRing(k.Single, cells, floats.Parts[E]())
		r.terms = r.single.cells * CellTerms(k)
	} else {
		r.double = NewCellRing(k.Double, cells, floats.Parts[E]())
		r.terms = r.double.cells * CellTerms(k)
	}
	return r
}

// Terms returns how many terms a polynomial of the ring has, and a spectrum.
func (r Ring[E]) Terms() int { return r.terms }

// Prepare sets spectrum to the form of b that Apply takes.
func (r Ring[E]) Prepare(spectrum, b []E, limit int) {
	if r.single.k != nil {
		r.single.Prepare(floats.View[float32](spectrum), floats.View[float32](b), limit)
	} else {
		r.double.Prepare(floats.View[float64](spectrum), floats.View[float64](b), limit)
	}
}

// Apply sets dst to the terms of a·b from an index on, given the spectrum of b.
func (r Ring[E]) Apply(dst []E, from int, a, spectrum []E, limit int) {
	if r.single.k != nil {
		r.single.Apply(floats.View[float32](dst), from, floats.View[float32](a), floats.View[float32](spectrum), limit)
	} else {
		r.double.Apply(floats.View[float64](dst), from, floats.View[float64](a), floats.View[float64](spectrum), limit)
	}
}

// Multiply sets dst to the terms of a·b from an index on.
func (r Ring[E]) Multiply(dst []E, from int, a, b []E, limit int) {
	if r.single.k != nil {
		r.single.multiply(floats.View[float32](dst), from, floats.View[float32](a), floats.View[float32](b), limit)
	} else {
		r.double.multiply(floats.View[float64](dst), from, floats.View[float64](a), floats.View[float64](b), limit)
	}
}

// Unwrap takes from the first terms of a product what wrapped onto them, given
// the terms of the linear convolution from Terms on.
func (Ring[E]) Unwrap(product, beyond []E) {
	var wrap E = 1 // minus x^Terms
	switch w := any(&wrap).(type) {
	case *complex64:
		*w = -1i
	case *complex128:
		*w = -1i
	}
	for i, x := range beyond {
		product[i] += wrap * x
	}
}

// CellRing is a Ring for code that is generic in the precision alone. Its slices
// hold the parts of the terms.
type CellRing[F floats.Real] struct {
	*tree[F]
	k     *backend.FloatKernels[F]
	parts int
}

// A ring has one of these times a power of two cells, so that the next size is
// at most a quarter larger.
var oddParts = [...]int{1, 3, 5, 7}

// A forest holds the trees by odd part and power of two, until they go unused.
// The small ones, some 100 kB in all, stay and are found without a lock.
type forest[F floats.Real] [len(oddParts)]struct {
	small [8]atomic.Pointer[tree[F]]
	large scratch.Tables[tree[F]]
}

var (
	singleTrees forest[float32]
	doubleTrees forest[float64]
)

// ringSize returns the least size of at least so many cells.
func ringSize(cells int) (odd, shift int) {
	shift = max(bits.Len(uint(cells-1))-3, 0)
	eighths := uint(cells-1)>>shift + 1
	twos := bits.TrailingZeros(eighths)
	return int(eighths >> twos / 2), shift + twos
}

// NewCellRing is NewRing for terms of one part or two.
func NewCellRing[F floats.Real](k *backend.FloatKernels[F], cells, parts int) CellRing[F] {
	odd, shift := ringSize(cells)
	trees := &floats.Pick[F, forest[F]](&singleTrees, &doubleTrees)[odd]
	build := func() *tree[F] { return newTree[F](oddParts[odd] << shift) }
	if shift >= len(trees.small) {
		return CellRing[F]{trees.large.Get(shift, build), k, parts}
	}
	if trees.small[shift].Load() == nil {
		trees.small[shift].Store(build())
	}
	return CellRing[F]{trees.small[shift].Load(), k, parts}
}

// Numbers returns how many complex numbers a spectrum holds.
func (r CellRing[F]) Numbers() int { return r.cells * r.k.Lanes }

func (r CellRing[F]) job(dst []F, from int) job[F] {
	return job[F]{walk: walk[F]{tree: r.tree, k: r.k, tile: tile[F]()}, parts: r.parts, dst: dst, from: from}
}

// Prepare is that of Ring.
func (r CellRing[F]) Prepare(spectrum, b []F, limit int) {
	j := r.job(nil, 0)
	j.split[0], j.inputs[0] = floats.Numbers[F](spectrum), b
	j.run(limit)
}

// Apply is that of Ring.
func (r CellRing[F]) Apply(dst []F, from int, a, spectrum []F, limit int) {
	left, loan := floats.Borrow[F](r.Numbers())
	j := r.job(dst, from)
	j.split[0], j.inputs[0], j.merged, j.factor = left, a, left, floats.Numbers[F](spectrum)
	j.run(limit)
	loan.Release()
}

func (r CellRing[F]) multiply(dst []F, from int, a, b []F, limit int) {
	left, loan := floats.Borrow[F](r.Numbers())
	j := r.job(dst, from)
	j.split[0], j.inputs[0], j.merged, j.factor = left, a, left, left
	var second scratch.Buffer[F]
	if !overlap.Same(a, b) {
		j.factor, second = floats.Borrow[F](r.Numbers())
		j.split[1], j.inputs[1] = j.factor, b
	}
	j.run(limit)
	second.Release()
	loan.Release()
}
