// Package fftsched schedules the passes of the floating-point transforms.
//
// A pass of radix r splits a polynomial modulo y^(r·s) - c into its remainders
// modulo the r factors y^s - w, where w^r = c. Passes repeat down a tree until
// one cell is left of each, so a twiddle serves a whole row and nothing is ever
// reordered. The lanes of a cell are never mixed: to a Fourier transform they
// are separate columns, and to a product the coefficients below y = x^Lanes.
package fftsched

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
)

// A tree holds the twiddles for polynomials of so many cells. It is immutable,
// and suits kernels of any width.
type tree struct {
	cells  int
	levels []level
}

type level struct {
	// radix is backend.Radices[pass], and each of the nodes has rows of so many cells.
	radix, pass, row, nodes int
	twiddles                []complex128
}

// Smooth reports whether n ≥ 1 is a product of radices.
func Smooth(n int) bool {
	for _, radix := range backend.Radices {
		for n%radix == 0 {
			n /= radix
		}
	}
	return n == 1
}

// nextRadix picks the first pass for a smooth n > 1. The wide radices go on top,
// where a pass misses the cache, and two passes of 4 replace one of 8 and one of 2.
func nextRadix(n int) int {
	if n%32 == 16 {
		return 4
	}
	for _, radix := range [...]int{8, 4, 2, 7, 5} {
		if n%radix == 0 {
			return radix
		}
	}
	return 3
}

// Passes returns how many passes a smooth n takes.
func Passes(n int) (passes int) {
	for ; n > 1; n /= nextRadix(n) {
		passes++
	}
	return passes
}

// newTree splits y^cells - ω^(exponent·cells), where ω generates the circle, and
// keeps its cells-1 twiddles in table. It tells found, for each leaf, the e for
// which that is modulo y - ω^e.
func newTree(cells int, circle *Circle, exponent int, table []complex128, found func(leaf, e int)) tree {
	t := tree{cells: cells}
	for size := cells; size > 1; size /= nextRadix(size) {
		radix, nodes := nextRadix(size), cells/size
		t.levels = append(t.levels, level{radix, slices.Index(backend.Radices[:], radix), size / radix, nodes, table[nodes-1 : nodes*radix-1]})
	}
	var fill func(depth, node, e, spacing int)
	fill = func(depth, node, e, spacing int) {
		if depth == len(t.levels) {
			found(node, e)
			return
		}
		l := &t.levels[depth]
		for j := range l.radix {
			if j > 0 {
				l.twiddles[node*(l.radix-1)+j-1] = circle.At(e * l.row * j)
			}
			fill(depth+1, node*l.radix+j, e+j*spacing, spacing*l.radix)
		}
	}
	fill(0, 0, exponent, circle.n/cells)
	return t
}

// size returns the cells in a node at a depth.
func (t *tree) size(depth int) int {
	if depth == 0 {
		return t.cells
	}
	return t.levels[depth-1].row
}
