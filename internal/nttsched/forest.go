package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A forest runs many short transforms side by side. One of them alone is a chain
// of dependent instructions, too short to fill the pipes. In its tables, nodes
// trees to 2·trees-1 all have the twiddles of the transform's node, and so on down.
//
// A transform shorter than a vector is padded with zeros. The levels above it
// then only copy it, and its result comes out in the same place.
type forest[T backend.Word] struct {
	*twiddles[T]
	// trees is how many it holds, and plot is the room for each.
	trees, plot int
	// scale is one over the size of a transform.
	scale backend.Twiddle[T]
}

// forestVectors is the size of a forest.
const forestVectors = 32

// newForest returns the forest of a node of t. It is nil for a transform that fills
// the pipes alone, as one of eight vectors does if it stays in registers.
func newForest[T backend.Word](t *twiddles[T], node, size int, scale backend.Twiddle[T]) *forest[T] {
	k := t.Kernels
	if size == 1 || size > 8*k.Lanes || size == 8*k.Lanes && size == k.ShortSize() {
		return nil
	}
	tree, plot := *t, max(size, k.Lanes)
	trees := forestVectors * k.Lanes / plot
	plant := func(from []T) []T {
		table := make([]T, trees, trees*plot)
		for nodes := 1; nodes < plot; nodes *= 2 {
			own := max(nodes*size/plot, 1)
			for range trees * nodes / own {
				table = append(table, from[node*own:][:own]...)
			}
		}
		return table
	}
	for _, table := range []*backend.Table[T]{&tree.forward, &tree.inverse} {
		table.W, table.Q = plant(table.W), plant(table.Q)
	}
	return &forest[T]{&tree, trees, plot, scale}
}

// ForwardBatch is Forward in place on each slice of residues.
func (t *Transform[T]) ForwardBatch(batch [][]T, goroutines int) {
	for _, a := range t.inForest(batch, (*forest[T]).split) {
		t.Forward(a, a, Reduced, goroutines)
	}
}

// InverseBatch undoes ForwardBatch.
func (t *Transform[T]) InverseBatch(batch [][]T, goroutines int) {
	for _, a := range t.inForest(batch, (*forest[T]).merge) {
		t.Inverse(a, a, Reduced, goroutines)
	}
}

// inForest runs as many slices as gain by it through the forest, and returns the rest.
func (t *Transform[T]) inForest(batch [][]T, run func(f *forest[T], a []T, count int)) [][]T {
	fewest := 4
	if t.isPortable() && t.size >= fewWords {
		fewest = 2
	}
	if len(batch) < fewest || t.forest() == nil {
		return batch
	}
	f := t.forest()
	buffer := scratch.Get[T](f.trees * f.plot)
	for len(batch) >= fewest {
		group := batch[:min(len(batch), f.trees)&^1] // kernels take vectors in pairs
		plots := buffer.Data[:len(group)*f.plot]
		if t.size < f.plot {
			clear(plots)
		}
		for i, a := range group {
			copy(plots[i*f.plot:], a)
		}
		run(f, plots, len(group))
		for i, a := range group {
			copy(a, plots[i*f.plot:])
		}
		batch = batch[len(group):]
	}
	buffer.Release()
	return batch
}

func (f *forest[T]) split(a []T, count int) {
	if !f.isReady(a, a, Reduced) {
		f.Kernels.Enter(a, a, &f.Modulus)
	}
	f.splitTile(a, f.plot, f.trees, count)
	f.Kernels.ForwardLanes(a, a, forestVectors, &f.forward)
}

func (f *forest[T]) merge(a []T, count int) {
	f.Kernels.InverseLanes(a, a, forestVectors, &f.inverse)
	if f.plot > f.Kernels.Lanes {
		f.mergeTile(a, f.plot, f.trees, count)
	}
	f.Kernels.LeaveScaled(a, a, f.scale, &f.Modulus)
}
