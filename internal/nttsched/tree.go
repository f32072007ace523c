// Package nttsched schedules the passes of a number-theoretic transform.
//
// A transform splits x^n - c into its two factors again and again, which gives
// the tree that backend.Table describes. One traversal serves transforms and
// products alike. It goes depth first, so that all the levels of a tile run
// while the tile is in the first-level cache.
package nttsched

import (
	"math/bits"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/sliceops"
)

// Tree holds the twiddles of the first nodes of the tree. It is immutable.
type Tree[T backend.Word] struct {
	*sliceops.Ops[T]
	forward, inverse backend.Table[T]
	// roots[i] has order 2^(i+1), and inverseRoots[i] is its inverse.
	roots, inverseRoots []T
	// tile is the most words, a power of two, that the first-level cache holds
	// with room left for twiddles.
	tile int
}

// New returns the tree with the twiddles of so many nodes, a power of two. The
// root must have order 2·nodes.
func New[T backend.Word](ops *sliceops.Ops[T], root T, nodes int) *Tree[T] {
	t := &Tree[T]{Ops: ops, tile: 1 << intmath.Log2(backend.WordsIn[T](dispatch.CPU().L1*3/4))}
	memory := scratch.Own[T](4 * nodes).Data
	t.roots, t.forward = t.build(root, memory[:2*nodes])
	t.inverseRoots, t.inverse = t.build(ops.Modulus.Pow(root, 2*uint64(nodes)-1), memory[2*nodes:])
	return t
}

// build fills w[k] = root^reverse(k): each bit of k contributes one root.
func (t *Tree[T]) build(root T, memory []T) ([]T, backend.Table[T]) {
	m, nodes := &t.Modulus, len(memory)/2
	roots := make([]T, intmath.Log2(nodes)+1)
	for i := len(roots) - 1; i >= 0; i-- {
		roots[i], root = root, m.Mul(root, root)
	}
	table := backend.Table[T]{Modulus: *m, W: memory[:nodes], Q: memory[nodes:]}
	table.W[0] = 1
	for bit, root := range roots[1:] {
		t.Scale(table.W[1<<bit:2<<bit], table.W, m.Twiddle(root))
	}
	table.Encode(t.Kernels.Encoding)
	return roots, table
}

// Nodes returns how many nodes have twiddles.
func (t *Tree[T]) Nodes() int { return len(t.forward.W) }

// Constant returns the c for which a node is modulo x^n - c. The node may be
// up to twice Nodes.
func (t *Tree[T]) Constant(node int) T { return t.constant(t.roots, node) }

// InverseConstant returns 1/Constant(node).
func (t *Tree[T]) InverseConstant(node int) T { return t.constant(t.inverseRoots, node) }

func (t *Tree[T]) constant(roots []T, node int) T {
	c := T(1)
	for rest := uint(node); rest != 0; rest &= rest - 1 {
		c = t.Modulus.Mul(c, roots[bits.TrailingZeros(rest)])
	}
	return c
}

// MultiplyLeaves sets dst to the leaf products of the cyclic spectra a and b,
// from word lo. Both lo and len(dst) are multiples of two vectors.
func (t *Tree[T]) MultiplyLeaves(dst, a, b []T, lo int) {
	t.Kernels.Leaf(dst, a[lo:lo+len(dst)], b[lo:lo+len(dst)], lo/2>>intmath.Log2(t.Kernels.Lanes), &t.forward)
}
