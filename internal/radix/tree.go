// Package radix schedules the passes of the floating-point transforms.
//
// A pass of radix r splits a polynomial modulo y^(r·s) - c into its remainders
// modulo the r factors y^s - w, where w^r = c. Passes repeat down a tree until
// one cell is left of each, so a twiddle serves a whole row and nothing is ever
// reordered. The lanes of a cell are never mixed: to a Fourier transform they
// are separate columns, and to a product the coefficients below y = x^Lanes.
package radix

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
	// radix is backend.Radices[pass], and a row has so many cells.
	radix, pass, row int
	twiddles         []complex128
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

// newTree splits y^cells - ω^(exponent·cells), where ω generates the circle. It
// also returns, for each leaf, the e for which it is modulo y - ω^e.
func newTree(cells int, circle *Circle, exponent int) (tree, []int) {
	t, exponents := tree{cells: cells}, []int{exponent}
	for size := cells; size > 1; size /= nextRadix(size) {
		radix := nextRadix(size)
		l := level{radix, slices.Index(backend.Radices[:], radix), size / radix, make([]complex128, 0, len(exponents)*(radix-1))}
		children, spacing := make([]int, 0, len(exponents)*radix), circle.n/size
		for _, e := range exponents {
			children = append(children, e)
			for j := 1; j < radix; j++ {
				l.twiddles = append(l.twiddles, circle.At(e*l.row*j))
				children = append(children, e+j*spacing)
			}
		}
		t.levels, exponents = append(t.levels, l), children
	}
	return t, exponents
}

// size returns the cells in a node at a depth.
func (t *tree) size(depth int) int {
	if depth == 0 {
		return t.cells
	}
	return t.levels[depth-1].row
}
