package radix

import (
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
	t, frequencies := newTree(rows, &circle, 0)
	c := &Columns{t, k, [...][]int{make([]int, rows), make([]int, rows)}, make([]int, rows)}
	for leaf, f := range frequencies {
		c.places[backend.Forward][f], c.places[backend.Inverse][(rows-f)%rows], c.natural[leaf] = leaf, leaf, leaf
	}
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
func (c *Columns) Import(stacks []complex128, from Strip, d backend.Direction) {
	c.transfer(stacks, from, c.places[backend.Inverse-d], 0)
	c.run(stacks, false)
}

// Export sets the columns of a strip to the transforms of stacks, which it
// destroys, times a scale other than 0.
func (c *Columns) Export(to Strip, stacks []complex128, d backend.Direction, scale float64) {
	c.run(stacks, true)
	c.transfer(stacks, to, c.places[d], scale)
}

// Transform is Export from the strip itself, with stacks for room.
func (c *Columns) Transform(s Strip, stacks []complex128, d backend.Direction, scale float64) {
	c.transfer(stacks, s, c.natural, 0)
	c.Export(s, stacks, d, scale)
}

// RowsPerCall keeps a kernel short even if every row is on a page of its own.
const RowsPerCall = 256

// transfer scatters with a scale, or gathers if that is 0.
func (c *Columns) transfer(stacks []complex128, s Strip, places []int, scale float64) {
	lanes := c.k.Lanes
	step, whole := c.cells*lanes, s.Width&^(lanes-1)
	move := func(stacks, a []complex128, places []int, width int) {
		if scale == 0 {
			c.k.Gather(stacks, a, places, s.Stride, step, width)
		} else {
			c.k.Scatter(a, stacks, places, s.Stride, step, width, scale)
		}
	}
	for row := 0; row < len(places); row += RowsPerCall {
		workers.Checkpoint()
		a, some := s.Data[row*s.Stride:], places[row:min(row+RowsPerCall, len(places))]
		move(stacks, a, some, whole)
		if whole < s.Width {
			move(stacks[whole*c.cells:], a[s.Width-lanes:], some, lanes)
		}
	}
}

// run takes every stack down the tree, or up.
func (c *Columns) run(stacks []complex128, down bool) {
	w, size := walk{tree: &c.tree, k: c.k, tile: tile}, c.cells*c.k.Lanes
	for len(stacks) > 0 {
		if down {
			w.split[0] = stacks
		} else {
			w.merged = stacks
		}
		trees := 1
		if size <= tile {
			trees = int(uint32(min(tile, len(stacks))) / uint32(size))
			w.visitTile(0, 0, 1, trees)
		} else {
			w.visit(0, 0, 1)
		}
		stacks = stacks[trees*size:]
	}
}
