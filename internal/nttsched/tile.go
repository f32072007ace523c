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
	case widenLanes:
		k.WidenLanes(j.wide.to[lo:hi], j.Down[0][lo:hi], leaf, &j.forward)
	case narrowLanes:
		k.NarrowLanes(j.Up[lo:hi], j.wide.from[lo:hi], leaf, &j.inverse)
	case inverseWords:
		k.InverseWords(j.Up[lo:hi], j.X[lo:hi], leaf, &j.inverse)
	case Multiply:
		k.Leaf(j.Up[lo:hi], j.X[lo:hi], j.Y[lo:hi], leaf>>1, &j.forward)
	}
	if j.Up != nil && r.size > k.Lanes {
		j.mergeTile(j.Up[lo:hi], r.size, r.node, r.count)
	}
}

// tileLevels returns how many levels to merge into the pass on nodes of a size
// within a tile. The last pass takes all that it can, as it has its own kernel.
func tileLevels(c *backend.Class, size int) int {
	left := intmath.Log2(size) - intmath.Log2(c.Lanes)
	switch {
	case c.PassLevels == 3 && (left == 3 || left == 6):
		return 3
	case c.PassLevels == 2 && left&1 == 1, left == 1:
		return 1
	}
	return 2
}

// splitTile splits the count nodes of a size in a down to single vectors.
func (t *Tree[T]) splitTile(a []T, size, node, count int) {
	for k := t.Kernels; size > k.Lanes; {
		levels := tileLevels(&k.Class, size) & 3 // the mask spares a check of each shift
		if size >>= levels; size == k.Lanes && levels == k.PassLevels {
			k.ForwardBottom(a, node, &t.forward)
		} else {
			k.Forward[levels-1](a, size, size, count, node, &t.forward)
		}
		node, count = node<<levels, count<<levels
	}
}

// mergeTile undoes splitTile, for nodes of more than one vector.
func (t *Tree[T]) mergeTile(a []T, size, node, count int) {
	k := t.Kernels
	levels := tileLevels(&k.Class, size) & 3
	if size >>= levels; size > k.Lanes {
		t.mergeTile(a, size, node<<levels, count<<levels)
	}
	if size == k.Lanes && levels == k.PassLevels {
		k.InverseBottom(a, node, &t.inverse)
	} else {
		k.Inverse[levels-1](a, size, size, count, node, &t.inverse)
	}
}
