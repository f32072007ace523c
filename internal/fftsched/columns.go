package fftsched

import (
	"iter"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/workers"
)

// Columns takes the DFT down the columns of a matrix. It works on stacks: a
// stack has one cell from each row, and so holds Lanes columns. It is immutable.
type Columns struct {
	tree
	k *backend.FloatKernels
	// places[Forward][f] is the leaf at exp(-2πif/n), and places[Inverse][f]
	// the one at its conjugate.
	places [backend.Directions][]int
	// natural[r] is r.
	natural []int
}

// NewColumns returns the transform for a smooth number of rows.
func NewColumns(k *backend.FloatKernels, rows int) *Columns {
	circle := NewCircle(rows)
	c := &Columns{k: k, places: [...][]int{make([]int, rows), make([]int, rows)}, natural: make([]int, rows)}
	c.tree = newTree(rows, &circle, 0, make([]complex128, rows-1), func(leaf, f int) {
		c.places[backend.Forward][f], c.places[backend.Inverse][(rows-f)%rows], c.natural[leaf] = leaf, leaf, leaf
	})
	return c
}

// Strip is some columns of a matrix, at least Lanes of them. Where Lanes does not
// divide its width, the last stack starts early and repeats a few columns.
type Strip struct {
	// Data starts at the first column of the first row.
	Data          []complex128
	Stride, Width int
}

// Import sets stacks to the transforms of the columns of a strip.
func (c *Columns) Import(stacks []complex128, from *Strip, d backend.Direction) {
	c.gather(stacks, from, c.places[backend.Inverse-d])
	c.run(stacks, from.Width, backend.Inverse)
}

// Export sets the columns of a strip to the transforms of stacks, which it
// destroys, times a scale.
func (c *Columns) Export(to *Strip, stacks []complex128, d backend.Direction, scale float64) {
	c.run(stacks, to.Width, backend.Forward)
	for p := range c.pieces(to) {
		c.k.Scatter(to.Data[p.inStrip:], stacks[p.inStacks:], c.places[d][p.lo:p.hi], to.Stride, c.cells*c.k.Lanes, p.width, scale)
	}
}

// Transform is Export from a strip, which may be the same, with stacks for room.
func (c *Columns) Transform(to, from *Strip, stacks []complex128, d backend.Direction, scale float64) {
	c.gather(stacks, from, c.natural)
	c.Export(to, stacks, d, scale)
}

// ImportAll is Import for a whole matrix that fits the first-level cache, and whose
// width is a multiple of Lanes.
func (c *Columns) ImportAll(stacks, matrix []complex128, width int, d backend.Direction) {
	c.k.Gather(stacks, matrix, c.places[backend.Inverse-d], width, c.cells*c.k.Lanes, width)
	c.merge(stacks, c.k.Vectors(width))
}

// ExportAll is Export for such a matrix.
func (c *Columns) ExportAll(matrix, stacks []complex128, width int, d backend.Direction, scale float64) {
	c.split(stacks, c.k.Vectors(width))
	c.k.Scatter(matrix, stacks, c.places[d], width, c.cells*c.k.Lanes, width, scale)
}

func (c *Columns) gather(stacks []complex128, from *Strip, places []int) {
	for p := range c.pieces(from) {
		c.k.Gather(stacks[p.inStacks:], from.Data[p.inStrip:], places[p.lo:p.hi], from.Stride, c.cells*c.k.Lanes, p.width)
	}
}

// RowsPerCall keeps a kernel short even if every row is on a page of its own.
const RowsPerCall = 256

// A piece is whole vectors of the rows from lo to hi, with where they start.
type piece struct{ lo, hi, width, inStrip, inStacks int }

// pieces cuts a strip into what one call of a kernel can move.
func (c *Columns) pieces(s *Strip) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		lanes := c.k.Lanes
		for lo, whole := 0, s.Width&^(lanes-1); lo < c.cells; lo += RowsPerCall {
			if lo > 0 {
				workers.Checkpoint()
			}
			hi := min(lo+RowsPerCall, c.cells)
			if !yield(piece{lo, hi, whole, lo * s.Stride, 0}) {
				return
			}
			if whole < s.Width && !yield(piece{lo, hi, lanes, lo*s.Stride + s.Width - lanes, whole * c.cells}) {
				return
			}
		}
	}
}

// run takes the stacks of so many columns down the tree, or for Inverse up.
func (c *Columns) run(stacks []complex128, columns int, d backend.Direction) {
	k := c.k
	size, count := c.cells*k.Lanes, k.Vectors(columns+k.Lanes-1)
	if size > tile {
		for stack := range slices.Chunk(stacks[:count*size], size) {
			w := walk{tree: &c.tree, k: k, tile: tile}
			if d == backend.Forward {
				w.split[0] = stack
			} else {
				w.merged = stack
			}
			w.visit(0, 0, 1)
		}
		return
	}
	for count > 0 { // a pass takes as many stacks as fit a tile
		trees := count
		if trees*size > tile {
			trees = tile / size
		}
		if d == backend.Forward {
			c.split(stacks, trees)
		} else {
			c.merge(stacks, trees)
		}
		stacks, count = stacks[trees*size:], count-trees
	}
}

func (c *Columns) split(stacks []complex128, trees int) {
	for i := range c.levels {
		l := &c.levels[i]
		c.k.Split[l.pass](stacks, l.twiddles, l.row*c.k.Lanes, l.row*c.k.Lanes, l.nodes, trees)
	}
}

func (c *Columns) merge(stacks []complex128, trees int) {
	for i := len(c.levels) - 1; i >= 0; i-- {
		l := &c.levels[i]
		c.k.Merge[l.pass](stacks, l.twiddles, l.row*c.k.Lanes, l.row*c.k.Lanes, l.nodes, trees)
	}
}
