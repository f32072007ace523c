// Package nttsched schedules the passes of a number-theoretic transform.
//
// A transform splits x^n - c into its two factors again and again, which gives
// the tree that backend.Table describes. A Job takes products through it, and a
// Transform single columns and matrices. Both go depth first, so that all the
// levels of a tile run while the tile is in the first-level cache.
package nttsched

import (
	"math/bits"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/sliceops"
)

// twiddles is the tables of both directions, and the kernels that read them.
type twiddles[T backend.Word] struct {
	*sliceops.Ops[T]
	forward, inverse backend.Table[T]
	// tile is the most words, a power of two, that the first-level cache holds
	// with room left for twiddles.
	tile int
}

func newTwiddles[T backend.Word](ops *sliceops.Ops[T], forward, inverse backend.Table[T]) *twiddles[T] {
	return &twiddles[T]{ops, forward, inverse, 1 << intmath.Log2(backend.WordsIn[T](dispatch.CPU().L1*3/4))}
}

// Tree holds the twiddles of the first nodes of the tree. It is immutable.
type Tree[T backend.Word] struct {
	*twiddles[T]
	// roots[i] has order 2^(i+1), and inverseRoots[i] is its inverse.
	roots, inverseRoots []T
}

// New returns the tree with the twiddles of so many nodes, a power of two. The
// root must have order 2·nodes.
func New[T backend.Word](ops *sliceops.Ops[T], root T, nodes int) *Tree[T] {
	memory := scratch.Own[T](4 * nodes).Data
	forward, inverse := memory[:2*nodes], memory[2*nodes:]
	roots := fillPowers(ops, forward[:nodes], 1, root)
	inverseRoots := fillPowers(ops, inverse[:nodes], 1, ops.Modulus.Pow(root, 2*uint64(nodes)-1))
	return &Tree[T]{newTwiddles(ops, encode(ops, forward), encode(ops, inverse)), roots, inverseRoots}
}

// fillPowers sets w[k] = first·base^reverse(k): each bit of k contributes one of
// the repeated squares of the base. It returns those, from base^len(w) to the base.
func fillPowers[T backend.Word](ops *sliceops.Ops[T], w []T, first, base T) []T {
	m, squares := &ops.Modulus, make([]T, intmath.Log2(len(w))+1)
	for i := len(squares) - 1; i >= 0; i-- {
		squares[i], base = base, m.Mul(base, base)
	}
	w[0] = first
	for bit, square := range squares[1:] {
		ops.Scale(w[1<<bit:2<<bit], w, m.Twiddle(square))
	}
	return squares
}

// encode makes memory the table of the residues in its first half.
func encode[T backend.Word](ops *sliceops.Ops[T], memory []T) backend.Table[T] {
	table := backend.Table[T]{Modulus: ops.Modulus, W: memory[:len(memory)/2], Q: memory[len(memory)/2:]}
	table.Encode(ops.Kernels.Encoding)
	return table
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
