// Package fftsched schedules the passes of the floating-point convolutions, and
// has the roots of unity and the sharing of work for all floating-point transforms.
//
// A pass of radix r splits a polynomial modulo y^(r·s) - c into its remainders
// modulo the r factors y^s - w, where w^r = c. Passes repeat down a tree until
// one cell is left of each, so a twiddle serves a whole row and nothing is ever
// reordered. The lanes of a cell are never mixed: they are the coefficients below
// y = x^Lanes.
package fftsched

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A tree holds the twiddles that split y^cells - i. It is immutable, and suits
// kernels of any width.
type tree[F floats.Real] struct {
	cells  int
	levels []level[F]
	// constants holds the c of each leaf, which is modulo y - c.
	constants []backend.Complex[F]
}

type level[F floats.Real] struct {
	// radix is backend.Radices[pass], and each node has rows of so many cells.
	radix, pass, row int
	twiddles         []backend.Complex[F]
}

// nextRadix picks the first pass for n > 1, a product of radices. The wide radices go on top,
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

func newTree[F floats.Real](cells int) *tree[F] {
	circle, table := NewCircle(4*cells), floats.Numbers[F](scratch.Own[F](4*cells).Data)
	t := &tree[F]{cells: cells, constants: table[cells:]}
	for size := cells; size > 1; size /= nextRadix(size) {
		radix, nodes := nextRadix(size), cells/size
		t.levels = append(t.levels, level[F]{radix, slices.Index(backend.Radices[:], radix), size / radix, table[nodes-1 : nodes*radix-1]})
	}
	// A node is modulo y^size - ω^(e·size), where ω generates the circle.
	var fill func(depth, node, e, spacing int)
	fill = func(depth, node, e, spacing int) {
		if depth == len(t.levels) {
			t.constants[node] = backend.Round[F](circle.At(e))
			return
		}
		l := &t.levels[depth]
		for j := range l.radix {
			if j > 0 {
				l.twiddles[node*(l.radix-1)+j-1] = backend.Round[F](circle.At(e * l.row * j))
			}
			fill(depth+1, node*l.radix+j, e+j*spacing, spacing*l.radix)
		}
	}
	fill(0, 0, -1, 4)
	return t
}

// size returns the cells in a node at a depth.
func (t *tree[F]) size(depth int) int {
	if depth == 0 {
		return t.cells
	}
	return t.levels[depth-1].row
}
