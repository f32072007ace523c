package tree

import (
	"github.com/butterfly/butterfly/internal/backend"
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
}

// A walk is a job under way.
type walk[T backend.Word] struct {
	*Tree[T]
	Job[T]
	// fusesTop is set if the top pass has two levels for the sake of a fused kernel.
	fusesTop bool
}

// A row is count consecutive nodes of one size.
type row struct{ offset, size, node, count int }

func (r row) children(levels int) row {
	return row{r.offset, r.size >> levels, r.node << levels, r.count << levels}
}

func (r row) at(i int) row { return row{r.offset + i*r.size, r.size, r.node + i, 1} }

// Run does a job on up to so many goroutines.
func (t *Tree[T]) Run(job *Job[T], goroutines int) {
	w := walk[T]{Tree: t, Job: *job}
	w.fusesTop = job.Size >= 4*t.Kernels.Lanes && (w.canFuse(0) || job.Output.Join)
	top := row{0, job.Size, job.Node, 1}
	if goroutines > 1 {
		shared := w // so that only this path moves the walk to the heap
		shared.inParallel(top, goroutines)
	} else {
		w.depthFirst(top)
	}
}

// levels returns how many levels to merge into the pass on nodes of a size.
// Radix 4 is the fastest where rows are far apart, so radix 8 only serves the
// last passes. With radix 4 alone, an odd level comes early, on long rows, but
// after the top pass, which has special kernels.
func (w *walk[T]) levels(size int) int {
	switch left := Log2(size) - Log2(w.Kernels.Lanes); {
	case left == 1:
		return 1
	case size == w.Size && w.fusesTop:
		return 2
	case w.Kernels.PassLevels == 3 && (left == 3 || left == 6):
		return 3
	case w.Kernels.PassLevels == 2 && left%2 == 1 && size < w.Size:
		return 1
	}
	return 2
}

// depthFirst does the whole job for one node.
func (w *walk[T]) depthFirst(r row) {
	if r.size <= w.tile && r.size < w.Size {
		w.inTile(r)
		return
	}
	levels := w.levels(r.size)
	children := r.children(levels)
	w.split(r, levels, 0, children.size)
	if children.size <= w.tile {
		together := min(w.tile>>Log2(children.size), children.count) // longer calls start up less often
		for i := 0; i < children.count; i += together {
			tile := children.at(i)
			tile.count = together
			w.inTile(tile)
		}
	} else {
		for i := range children.count {
			w.depthFirst(children.at(i))
		}
	}
	w.merge(r, levels, 0, children.size)
}

// inTile does the whole job for nodes that fit the cache together.
func (w *walk[T]) inTile(r row) {
	k := w.Kernels
	if r.size == k.Lanes {
		w.bottom(r)
		return
	}
	levels := w.levels(r.size)
	children := r.children(levels)
	pass := func(a []T, bottom func([]T, int, *backend.Table[T]), other backend.Pass[T], t *backend.Table[T]) {
		switch {
		case a == nil:
		case children.size == k.Lanes && levels == k.PassLevels:
			bottom(a[r.offset:][:r.count*r.size], r.node, t)
		default:
			other(a[r.offset:], children.size, children.size, r.count, r.node, t)
		}
	}
	pass(w.Down[0], k.ForwardBottom, k.Forward[levels-1], &w.forward)
	pass(w.Down[1], k.ForwardBottom, k.Forward[levels-1], &w.forward)
	w.inTile(children)
	pass(w.Up, k.InverseBottom, k.Inverse[levels-1], &w.inverse)
}

func (w *walk[T]) bottom(r row) {
	k, lo, hi := w.Kernels, r.offset, r.offset+r.count*r.size
	switch w.Bottom {
	case ForwardLanes:
		k.ForwardLanes(w.Down[0][lo:hi], w.Down[0][lo:hi], r.node, &w.forward)
	case InverseLanes:
		k.InverseLanes(w.Up[lo:hi], w.X[lo:hi], r.node, &w.inverse)
	case Multiply:
		k.Leaf(w.Up[lo:hi], w.X[lo:hi], w.Y[lo:hi], r.node/2, &w.forward)
	}
}

// band returns how many columns of a pass fill a tile.
func (w *walk[T]) band(levels int) int { return w.tile >> levels }

// split runs a forward pass on columns lo to hi of one node, a band at a time.
// The top node takes each band from its input just before.
func (w *walk[T]) split(r row, levels, lo, hi int) {
	stride := r.size >> levels
	for i, buffer := range w.Down {
		if buffer == nil {
			continue
		}
		if r.size == w.Size && w.fusesTop && w.canFuse(i) {
			w.enterFused(buffer, &w.Inputs[i], lo, hi)
			continue
		}
		for column := lo; column < hi; column += w.band(levels) {
			workers.Checkpoint()
			width, pass := min(w.band(levels), hi-column), w.Kernels.Forward[levels-1]
			if r.size == w.Size {
				w.enterBand(buffer, &w.Inputs[i], stride, column, width)
			}
			if r.node == 0 && levels == 2 {
				pass = w.Kernels.ForwardRoot
			}
			pass(buffer[r.offset+column:], stride, width, 1, r.node, &w.forward)
		}
	}
}

// merge is the inverse of split. The top node hands each band to the output.
func (w *walk[T]) merge(r row, levels, lo, hi int) {
	if w.Up == nil {
		return
	}
	if r.size == w.Size && w.Output.Join {
		w.join(lo, hi)
		return
	}
	if r.size == w.Size && levels == 2 {
		lo = w.leaveFused(lo, hi)
	}
	stride := r.size >> levels
	for column := lo; column < hi; column += w.band(levels) {
		workers.Checkpoint()
		width := min(w.band(levels), hi-column)
		w.Kernels.Inverse[levels-1](w.Up[r.offset+column:], stride, width, 1, r.node, &w.inverse)
		if r.size == w.Size {
			w.leaveBand(stride, column, width)
		}
	}
}

// inParallel shares the columns of each pass until there are two nodes for
// every goroutine, and then shares the nodes.
func (w *walk[T]) inParallel(r row, goroutines int) {
	if r.count >= 2*goroutines || r.size <= w.tile {
		workers.Each(goroutines, r.count, func(i int) { w.depthFirst(r.at(i)) })
		return
	}
	levels := w.levels(r.size)
	stride := r.size >> levels
	shareColumns := func(pass func(r row, levels, lo, hi int)) {
		workers.Ranges(goroutines, r.count*stride, min(stride, w.band(levels)), func(lo, hi int) {
			for i := lo / stride; i*stride < hi; i++ {
				pass(r.at(i), levels, max(lo-i*stride, 0), min(hi-i*stride, stride))
			}
		})
	}
	if w.Down[0] != nil {
		shareColumns(w.split)
	}
	w.inParallel(r.children(levels), goroutines)
	if w.Up != nil {
		shareColumns(w.merge)
	}
}
