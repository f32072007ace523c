package radix

import (
	"math/bits"
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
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
	constants []complex128
}

// A ring has one of these times a power of two cells, so that the next size is
// never much larger.
var oddParts = [...]int{1, 3, 5, 7, 9, 15}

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
	circle := NewCircle(4 * cells)
	t, exponents := newTree(cells, &circle, -1)
	constants := make([]complex128, cells)
	for leaf, e := range exponents {
		constants[leaf] = circle.At(e)
	}
	return &skewTree{t, constants}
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
	left := scratch.Get[complex128](r.SpectrumLen())
	j := job[E]{walk: r.walk(), dst: dst, from: from}
	j.split[0], j.inputs[0], j.merged, j.factor = left.Data, a, left.Data, spectrum
	j.run(limit)
	left.Release()
}

// Multiply sets dst to the terms of a·b from an index on.
func (r Ring[E]) Multiply(dst []E, from int, a, b []E, limit int) {
	left := scratch.Get[complex128](r.SpectrumLen())
	j := job[E]{walk: r.walk(), dst: dst, from: from}
	j.split[0], j.inputs[0], j.merged, j.factor = left.Data, a, left.Data, left.Data
	var right scratch.Buffer[complex128]
	if !overlap.Same(a, b) {
		right = scratch.Get[complex128](r.SpectrumLen())
		j.split[1], j.inputs[1], j.factor = right.Data, b, right.Data
	}
	j.run(limit)
	right.Release()
	left.Release()
}

// Share is the least number of complex numbers that are worth a goroutine.
const Share = 1 << 14

// A job is a walk that begins with the caller's terms and ends with them. They
// are copied band by band next to the top pass, so they cross the cache once.
type job[E floats.Number] struct {
	walk
	inputs [2][]E
	dst    []E
	from   int
}

func (j *job[E]) run(limit int) {
	n := j.cells * j.k.Lanes
	if n <= j.tile {
		for i, cells := range &j.split {
			if cells != nil {
				load(j.k, cells, j.inputs[i], 0, n)
			}
		}
		j.visitTile(0, 0, 1)
		store(j.k, j.dst, j.from, j.merged, 0, n)
		return
	}
	if goroutines := workers.Count(limit, n/Share); goroutines > 1 {
		j.runOn(goroutines)
		return
	}
	for band := range j.bands(0) {
		j.enter(band)
	}
	j.visit(1, 0, j.levels[0].radix)
	for band := range j.bands(0) {
		j.leave(band)
	}
}

func (j *job[E]) enter(band int) {
	start, width, stride := j.band(0, 0, band)
	for i, cells := range &j.split {
		for lo := start; lo < len(cells); lo += stride {
			load(j.k, cells, j.inputs[i], lo, lo+width)
		}
		j.passBand(j.k.Split[j.levels[0].pass], cells, 0, 0, band)
	}
}

func (j *job[E]) leave(band int) {
	j.mergeBand(0, 0, band)
	start, width, stride := j.band(0, 0, band)
	for lo := start; lo < len(j.merged); lo += stride {
		store(j.k, j.dst, j.from, j.merged, lo, lo+width)
	}
}

// runOn shares out the bands of the top levels, until there are enough subtrees
// to go round. Its receiver is a copy, so that only this path allocates.
func (j job[E]) runOn(goroutines int) {
	each := func(n int, do func(int)) {
		workers.Ranges(goroutines, n, 1, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				do(i)
			}
		})
	}
	eachBand := func(depth int, do func(depth, node, band int)) {
		bands := j.bands(depth)
		each(j.cells/j.size(depth)*bands, func(i int) { do(depth, i/bands, i%bands) })
	}
	each(j.bands(0), j.enter)
	depth := 1
	for ; j.cells/j.size(depth) < 4*goroutines && j.size(depth)*j.k.Lanes > j.tile; depth++ {
		eachBand(depth, j.splitBand)
	}
	workers.Each(goroutines, j.cells/j.size(depth), func(node int) { j.visit(depth, node, 1) })
	if j.merged != nil {
		for depth--; depth > 0; depth-- {
			eachBand(depth, j.mergeBand)
		}
		each(j.bands(0), j.leave)
	}
}
