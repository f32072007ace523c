package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// Bottom is what a job does to the nodes of one vector each.
type Bottom uint8

// The choices of Bottom.
const (
	Stop         Bottom = iota // nothing
	ForwardLanes               // finish the transform of Down[0]
	InverseLanes               // start the inverse, from X into Up
	Multiply                   // leaf products of X and Y into Up
)

// Job is one traversal of the subtree under Node. Its buffers have Size words,
// a power of two of at least two vectors, and any of them may be the same.
type Job[T backend.Word] struct {
	*Tree[T]
	Node, Size int
	// Down holds up to two buffers to split, filled from their inputs on the way.
	Down   [2][]T
	Inputs [2]Input[T]
	Bottom Bottom
	X, Y   []T
	// Up, unless nil, is merged and then written to Output. Merging multiplies
	// by Size/Lanes, and by Lanes more after InverseLanes.
	Up     []T
	Output Output[T]

	// fusesTop is set if the top pass has two levels for the sake of a fused kernel.
	fusesTop bool
}

// A row is count consecutive nodes of one size.
type row struct{ offset, size, node, count int }

func (r row) children(levels int) row {
	return row{r.offset, r.size >> levels, r.node << levels, r.count << levels}
}

func (r row) at(i int) row { return row{r.offset + i*r.size, r.size, r.node + i, 1} }

// ParallelBytes is the least result that is worth a goroutine of its own.
const ParallelBytes = 3 << 17

// Run does the job on up to so many goroutines.
func (j *Job[T]) Run(goroutines int) {
	j.fusesTop = j.Size >= 4*j.Kernels.Lanes && (j.isWhole(0) || j.canFuse(0) || j.Output.Join || j.scalesWhole())
	top := row{0, j.Size, j.Node, 1}
	if goroutines > 1 {
		shared := *j // so that only this path moves the job to the heap
		shared.inParallel(top, goroutines)
	} else {
		j.depthFirst(top)
	}
}

// levels returns how many levels to merge into the pass on nodes of a size.
// Radix 4 is the fastest where rows are far apart, so any other waits until the
// nodes fit a tile.
func (j *Job[T]) levels(size int) int {
	if size > j.tile || size == j.Size && j.fusesTop {
		return 2
	}
	return tileLevels(&j.Kernels.Class, size, j.Kernels.Lanes)
}

// depthFirst does the whole job for one node.
func (j *Job[T]) depthFirst(r row) {
	if r.size <= j.tile && r.size < j.Size {
		j.inTile(r)
		return
	}
	levels := j.levels(r.size)
	children := r.children(levels)
	j.split(r, levels, 0, children.size)
	if children.size <= j.tile {
		together := min(j.tile>>intmath.Log2(children.size), children.count) // longer calls start up less often
		for i := 0; i < children.count; i += together {
			tile := children.at(i)
			tile.count = together
			j.inTile(tile)
		}
	} else {
		for i := range children.count {
			j.depthFirst(children.at(i))
		}
	}
	j.merge(r, levels, 0, children.size)
}

// band returns how many columns of a pass fill a tile.
func (j *Job[T]) band(levels int) int { return j.tile >> levels }

// split runs a forward pass on columns lo to hi of one node, a band at a time.
// The top node takes each band from its input just before.
func (j *Job[T]) split(r row, levels, lo, hi int) {
	stride := r.size >> levels
	for i, buffer := range &j.Down {
		if buffer == nil {
			continue
		}
		if r.size == j.Size && j.fusesTop && j.isWhole(i) {
			j.enterWhole(buffer, &j.Inputs[i], lo, hi)
			continue
		}
		if r.size == j.Size && j.fusesTop && j.canFuse(i) {
			j.enterFused(buffer, &j.Inputs[i], lo, hi)
			continue
		}
		for column := lo; column < hi; column += j.band(levels) {
			workers.Checkpoint()
			width, pass := min(j.band(levels), hi-column), j.Kernels.Forward[levels-1]
			if r.size == j.Size {
				j.enterBand(buffer, &j.Inputs[i], stride, column, width)
			}
			if r.node == 0 && levels == 2 {
				pass = j.Kernels.ForwardRoot
			}
			pass(buffer[r.offset+column:], stride, width, 1, r.node, &j.forward)
		}
	}
}

// merge is the inverse of split. The top node hands each band to the output.
func (j *Job[T]) merge(r row, levels, lo, hi int) {
	if j.Up == nil {
		return
	}
	if r.size == j.Size && j.Output.Join {
		j.join(lo, hi)
		return
	}
	if r.size == j.Size && levels == 2 && j.canFuseOutput() {
		j.leaveFused(lo, hi)
		return
	}
	if r.size == j.Size && levels == 2 && j.scalesWhole() {
		j.leaveWhole(lo, hi)
		return
	}
	stride := r.size >> levels
	for column := lo; column < hi; column += j.band(levels) {
		workers.Checkpoint()
		width := min(j.band(levels), hi-column)
		j.Kernels.Inverse[levels-1](j.Up[r.offset+column:], stride, width, 1, r.node, &j.inverse)
		if r.size == j.Size {
			j.leaveBand(stride, column, width)
		}
	}
}

// inParallel shares the columns of each pass until there are two nodes for
// every goroutine, and then shares the nodes.
func (j *Job[T]) inParallel(r row, goroutines int) {
	if r.count >= 2*goroutines || r.size <= j.tile {
		workers.Each(goroutines, r.count, func(i int) { j.depthFirst(r.at(i)) })
		return
	}
	levels := j.levels(r.size)
	stride := r.size >> levels
	shareColumns := func(pass func(r row, levels, lo, hi int)) {
		workers.Ranges(goroutines, r.count*stride, min(stride, j.band(levels)), func(lo, hi int) {
			for i := lo / stride; i*stride < hi; i++ {
				pass(r.at(i), levels, max(lo-i*stride, 0), min(hi-i*stride, stride))
			}
		})
	}
	if j.Down[0] != nil {
		shareColumns(j.split)
	}
	j.inParallel(r.children(levels), goroutines)
	if j.Up != nil {
		shareColumns(j.merge)
	}
}
