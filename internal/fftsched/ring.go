package fftsched

import (
	"math/bits"
	"sync"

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
	*skewTree
	k *backend.FloatKernels
}

// A skewTree splits y^cells - i.
type skewTree struct {
	tree
	// constants holds the c of each leaf, which is modulo y - c.
	constants []complex128
}

// A ring has one of these times a power of two cells, so that the next size is
// at most a quarter larger.
var oddParts = [...]int{1, 3, 5, 7}

// skewTrees holds the trees by odd part and power of two, until they go unused.
var skewTrees [len(oddParts)][bits.UintSize]struct {
	sync.Mutex
	scratch.Soft[skewTree]
}

// ringSize returns the least size of at least so many cells.
func ringSize(cells int) (odd, shift int) {
	shift = bits.Len(uint(cells - 1))
	for i, part := range oddParts {
		if s := bits.Len(uint((cells - 1) / part)); part<<s < oddParts[odd]<<shift {
			odd, shift = i, s
		}
	}
	return odd, shift
}

// CellTerms returns how many terms of a ring one cell holds.
func CellTerms[E floats.Number](k *backend.FloatKernels) int { return 2 * k.Lanes / floats.Parts[E]() }

// RingCells returns the cells of the smallest ring with so many terms ≥ 1.
func RingCells[E floats.Number](k *backend.FloatKernels, terms int) int {
	odd, shift := ringSize((terms-1)/CellTerms[E](k) + 1)
	return oddParts[odd] << shift
}

// NewRing returns the smallest ring with at least so many cells.
func NewRing[E floats.Number](k *backend.FloatKernels, cells int) Ring[E] {
	odd, shift := ringSize(cells)
	slot := &skewTrees[odd][shift]
	slot.Lock()
	defer slot.Unlock()
	t := slot.Load()
	if t == nil {
		t = newSkewTree(oddParts[odd] << shift)
		slot.Store(t)
	}
	return Ring[E]{t, k}
}

func newSkewTree(cells int) *skewTree {
	circle, table := NewCircle(4*cells), scratch.Fresh[complex128](2*cells)
	constants := table[cells:]
	return &skewTree{newTree(cells, &circle, -1, table, func(leaf, e int) { constants[leaf] = circle.At(e) }), constants}
}

// Terms returns how many terms a polynomial of the ring has.
func (r Ring[E]) Terms() int { return r.cells * CellTerms[E](r.k) }

// SpectrumLen returns the length of a spectrum.
func (r Ring[E]) SpectrumLen() int { return r.cells * r.k.Lanes }

func (r Ring[E]) walk() walk {
	return walk{tree: &r.tree, k: r.k, tile: tile / 2, constants: r.constants}
}

// Prepare sets spectrum to the form of b that Apply takes.
func (r Ring[E]) Prepare(spectrum []complex128, b []E, limit int) {
	j := job[E]{walk: r.walk()}
	j.split[0], j.inputs[0] = spectrum, b
	j.run(limit)
}

// Apply sets dst to the terms of a·b from an index on, given the spectrum of b.
func (r Ring[E]) Apply(dst []E, from int, a []E, spectrum []complex128, limit int) {
	left := scratch.GetHot[complex128](r.SpectrumLen())
	j := job[E]{walk: r.walk(), dst: dst, from: from}
	j.split[0], j.inputs[0], j.merged, j.factor = left.Data, a, left.Data, spectrum
	j.run(limit)
	left.Release()
}

// Multiply sets dst to the terms of a·b from an index on.
func (r Ring[E]) Multiply(dst []E, from int, a, b []E, limit int) {
	left := scratch.GetHot[complex128](r.SpectrumLen())
	j := job[E]{walk: r.walk(), dst: dst, from: from}
	j.split[0], j.inputs[0], j.merged, j.factor = left.Data, a, left.Data, left.Data
	var right scratch.Buffer[complex128]
	if !overlap.Same(a, b) {
		right = scratch.GetHot[complex128](r.SpectrumLen())
		j.split[1], j.inputs[1], j.factor = right.Data, b, right.Data
	}
	j.run(limit)
	right.Release()
	left.Release()
}

// Unwrap takes from the first terms of a product what wrapped onto them, given
// the terms of the linear convolution from Terms on.
func (Ring[E]) Unwrap(product, beyond []E) {
	if floats.Parts[E]() == 1 {
		for i, x := range beyond {
			product[i] += x
		}
		return
	}
	numbers := floats.View[complex128](product)
	for i, z := range floats.View[complex128](beyond) {
		numbers[i] -= 1i * z
	}
}
