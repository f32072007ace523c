package poly

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/montgomery"
)

// The leaves of a tree of subproducts are too short for vectors, so many are
// done side by side, one in each lane.

const (
	tileLeaves = 128
	tileAlign  = backend.MaxLanes
)

// A tile holds a run of words for each of some leaves, as a column.
type tile[T montgomery.Word] struct {
	scratch.Buffer[T]
	leaves, width, height int
}

// newTile borrows a tile of zeros.
func newTile[T montgomery.Word](leaves, height int) tile[T] {
	width := intmath.RoundUp(leaves, tileAlign)
	t := tile[T]{scratch.Get[T](width * height), leaves, width, height}
	clear(t.Data)
	return t
}

// readTile borrows a tile of the first runs of src.
func readTile[T montgomery.Word](src []T, leaves, height int) tile[T] {
	t := newTile[T](leaves, height)
	for leaf := range leaves {
		for i, x := range src[leaf*height:][:height] {
			t.Data[i*t.width+leaf] = x
		}
	}
	return t
}

// write undoes readTile.
func (t *tile[T]) write(dst []T) {
	for leaf := range t.leaves {
		run := dst[leaf*t.height:][:t.height]
		for i := range run {
			run[i] = t.Data[i*t.width+leaf]
		}
	}
}

func (t *tile[T]) row(i int) []T { return t.Data[i*t.width:][:t.width] }

// timesLinear multiplies each column, of so many terms, by 1 + c·t.
func (r *Ring[T]) timesLinear(f *tile[T], terms int, c []T) {
	for i := terms; i > 0; i-- {
		r.ops.MulAdd(f.row(i), f.row(i-1), c, f.row(i))
	}
}

// expandLeaves adds up the fractions w/(1 - x·t) of each leaf of k points. It
// writes the k+1 terms of each denominator to products, and the k terms of each
// numerator over its weights. Either may be nil.
func (r *Ring[T]) expandLeaves(products, weights, points []T, k int) {
	for first, all := 0, len(points)/k; first < all; first += tileLeaves {
		leaves := min(tileLeaves, all-first)
		x, below := readTile(points[first*k:], leaves, k), newTile[T](leaves, k+1)
		r.ops.Neg(x.Data, x.Data)
		copy(below.row(0), r.ones[:])
		var w, above tile[T]
		if weights != nil {
			w, above = readTile(weights[first*k:], leaves, k), newTile[T](leaves, k)
		}
		for j := range k {
			if weights != nil {
				r.timesLinear(&above, j, x.row(j))
				for i := range j + 1 {
					r.ops.MulAdd(above.row(i), below.row(i), w.row(j), above.row(i))
				}
			}
			r.timesLinear(&below, j+1, x.row(j))
		}
		if products != nil {
			below.write(products[first*(k+1):])
		}
		if weights != nil {
			above.write(weights[first*k:])
		}
		x.Release()
		w.Release()
		above.Release()
		below.Release()
	}
}

// evaluateLeaves replaces a polynomial of k terms for each leaf, given backwards,
// by its values at the k points of that leaf.
func (r *Ring[T]) evaluateLeaves(terms, points []T, k int) {
	for first, all := 0, len(points)/k; first < all; first += tileLeaves {
		leaves := min(tileLeaves, all-first)
		x, f, values := readTile(points[first*k:], leaves, k), readTile(terms[first*k:], leaves, k), newTile[T](leaves, k)
		for i := range k {
			for j := range k {
				r.ops.MulAdd(values.row(j), values.row(j), x.row(j), f.row(i))
			}
		}
		values.write(terms[first*k:])
		x.Release()
		f.Release()
		values.Release()
	}
}
