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
func (c *Columns) Import(stacks []complex128, from *Strip, d backend.Direction) {
	c.transfer(stacks, from, c.places[backend.Inverse-d], 0)
	c.run(stacks, from.Width, backend.Inverse)
}

// Export sets the columns of a strip to the transforms of stacks, which it
// destroys, times a scale other than 0.
func (c *Columns) Export(to *Strip, stacks []complex128, d backend.Direction, scale float64) {
	c.run(stacks, to.Width, backend.Forward)
	c.transfer(stacks, to, c.places[d], scale)
}

// Transform is Export from the strip itself, with stacks for room.
func (c *Columns) Transform(s *Strip, stacks []complex128, d backend.Direction, scale float64) {
	c.transfer(stacks, s, c.natural, 0)
	c.Export(s, stacks, d, scale)
}

// RowsPerCall keeps a kernel short even if every row is on a page of its own.
const RowsPerCall = 256

// transfer scatters with a scale, or gathers if that is 0.
func (c *Columns) transfer(stacks []complex128, s *Strip, places []int, scale float64) {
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
		if row > 0 {
			workers.Checkpoint()
		}
		a, some := s.Data[row*s.Stride:], places[row:min(row+RowsPerCall, len(places))]
		move(stacks, a, some, whole)
		if whole < s.Width {
			move(stacks[whole*c.cells:], a[s.Width-lanes:], some, lanes)
		}
	}
}

// run takes the stacks of so many columns down the tree, or for Inverse up.
func (c *Columns) run(stacks []complex128, columns int, d backend.Direction) {
	size := c.cells * c.k.Lanes
	for count := c.k.Vectors(columns + c.k.Lanes - 1); count > 0; {
		trees := 1
		for trees < count && (trees+1)*size <= tile {
			trees++
		}
		switch {
		case size <= tile && d == backend.Forward:
			c.splitTile(c.k, stacks, 0, 0, 1, trees)
		case size <= tile:
			c.mergeTile(c.k, stacks, 0, 0, 1, trees)
		case d == backend.Forward:
			(&walk{tree: &c.tree, k: c.k, tile: tile, split: [2][]complex128{stacks}}).visit(0, 0, 1)
		default:
			(&walk{tree: &c.tree, k: c.k, tile: tile, merged: stacks}).visit(0, 0, 1)
		}
		stacks, count = stacks[trees*size:], count-trees
	}
}
