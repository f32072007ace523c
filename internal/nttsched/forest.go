package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A forest runs many short transforms side by side. One of them alone is a chain
// of dependent instructions, too short to fill the pipes. In its tables, nodes
// trees to 2·trees-1 all have the twiddles of the transform's node, and so on down.
type forest[T backend.Word] struct {
	*Tree[T]
	trees int
}

// forestVectors is the size of a forest.
const forestVectors = 32

// newForest returns nil for a transform that fills the pipes alone, as one of
// eight vectors does if it stays in registers.
func (t *Transform[T]) newForest() *forest[T] {
	if vectors := t.size / t.Kernels.Lanes; vectors > 8 || vectors == 8 && t.route == inRegisters {
		return nil
	}
	trees := forestVectors * t.Kernels.Lanes / t.size
	plant := func(from []T) []T {
		table := make([]T, trees, trees*t.size)
		for nodes := 1; nodes < t.size; nodes *= 2 {
			for range trees {
				table = append(table, from[t.node*nodes:][:nodes]...)
			}
		}
		return table
	}
	tree := *t.Tree
	for _, table := range []*backend.Table[T]{&tree.forward, &tree.inverse} {
		table.W, table.Q = plant(table.W), plant(table.Q)
	}
	return &forest[T]{&tree, trees}
}

// ForwardBatch is Forward in place on each slice of residues.
func (t *Transform[T]) ForwardBatch(batch [][]T, goroutines int) {
	for _, a := range t.inForest(batch, (*Transform[T]).splitForest) {
		t.Forward(a, a, Reduced, goroutines)
	}
}

// InverseBatch undoes ForwardBatch.
func (t *Transform[T]) InverseBatch(batch [][]T, goroutines int) {
	for _, a := range t.inForest(batch, (*Transform[T]).mergeForest) {
		t.Inverse(a, a, Reduced, goroutines)
	}
}

// inForest runs as many slices as gain by it through the forest, and returns the rest.
func (t *Transform[T]) inForest(batch [][]T, run func(t *Transform[T], a []T, count int)) [][]T {
	const fewest = 4
	if t.forest == nil || len(batch) < fewest {
		return batch
	}
	buffer := scratch.Get[T](t.forest.trees * t.size)
	for len(batch) >= fewest {
		group := batch[:min(len(batch), t.forest.trees)]
		for i, a := range group {
			copy(buffer.Data[i*t.size:], a)
		}
		run(t, buffer.Data[:len(group)*t.size], len(group))
		for i, a := range group {
			copy(a, buffer.Data[i*t.size:])
		}
		batch = batch[len(group):]
	}
	buffer.Release()
	return batch
}

func (t *Transform[T]) splitForest(a []T, count int) {
	f, k := t.forest, t.Kernels
	if !f.isReady(a, a, Reduced) {
		k.Enter(a, a, &f.Modulus)
	}
	f.splitTile(a, t.size, f.trees, count)
	k.ForwardLanes(a, a, forestVectors, &f.forward)
}

func (t *Transform[T]) mergeForest(a []T, count int) {
	f, k := t.forest, t.Kernels
	k.InverseLanes(a, a, forestVectors, &f.inverse)
	f.mergeTile(a, t.size, f.trees, count)
	k.LeaveScaled(a, a, t.scale, &f.Modulus)
}
