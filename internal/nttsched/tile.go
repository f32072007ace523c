package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// inTile does the whole job for nodes that fit the cache together.
func (j *Job[T]) inTile(r row) {
	k, lo, hi := j.Kernels, r.offset, r.offset+r.count*r.size
	for _, a := range &j.Down {
		if a != nil {
			j.splitTile(a[lo:hi], r.size, r.node, r.count)
		}
	}
	switch leaf := r.node << (intmath.Log2(r.size) - intmath.Log2(k.Lanes)); j.Bottom {
	case ForwardLanes:
		k.ForwardLanes(j.Down[0][lo:hi], j.Down[0][lo:hi], leaf, &j.forward)
	case InverseLanes:
		k.InverseLanes(j.Up[lo:hi], j.X[lo:hi], leaf, &j.inverse)
	case Multiply:
		k.Leaf(j.Up[lo:hi], j.X[lo:hi], j.Y[lo:hi], leaf>>1, &j.forward)
	}
	if j.Up != nil && r.size > k.Lanes {
		j.mergeTile(j.Up[lo:hi], r.size, r.node, r.count)
	}
}

// tileLevels returns how many levels to merge into the pass on nodes of a size
// within a tile. The last pass takes all that it can, as it has its own kernel.
func tileLevels(c *backend.Class, size, leaf int) int {
	left := intmath.Log2(size) - intmath.Log2(leaf)
	switch {
	case c.PassLevels == 3 && (left == 3 || left == 6):
		return 3
	case c.PassLevels == 2 && left&1 == 1, left == 1:
		return 1
	}
	return 2
}

// splitTile splits the count nodes of a size in a down to single vectors.
func (t *twiddles[T]) splitTile(a []T, size, node, count int) {
	splitNodes(t.Kernels, &t.forward, a, size, t.Kernels.Lanes, node, count)
}

// mergeTile undoes splitTile, for nodes of more than one vector.
func (t *twiddles[T]) mergeTile(a []T, size, node, count int) {
	mergeNodes(t.Kernels, &t.inverse, a, size, t.Kernels.Lanes, node, count)
}

// splitNodes splits the count nodes of a size in a down to leaves of whole vectors.
func splitNodes[T backend.Word](k *backend.Kernels[T], t *backend.Table[T], a []T, size, leaf, node, count int) {
	for size > leaf {
		levels := tileLevels(&k.Class, size, leaf) & 3 // the mask spares a check of each shift
		if size >>= levels; size == k.Lanes && levels == k.PassLevels {
			k.ForwardBottom(a, node, t)
		} else {
			k.Forward[levels-1](a, size, size, count, node, t)
		}
		node, count = node<<levels, count<<levels
	}
}

// mergeNodes undoes splitNodes, for nodes larger than a leaf.
func mergeNodes[T backend.Word](k *backend.Kernels[T], t *backend.Table[T], a []T, size, leaf, node, count int) {
	levels := tileLevels(&k.Class, size, leaf) & 3
	if size >>= levels; size > leaf {
		mergeNodes(k, t, a, size, leaf, node<<levels, count<<levels)
	}
	if size == k.Lanes && levels == k.PassLevels {
		k.InverseBottom(a, node, t)
	} else {
		k.Inverse[levels-1](a, size, size, count, node, t)
	}
}
