package nttsched

import (
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/sliceops"
)

// Engine is the kernels of one back end for one prime.
type Engine[T backend.Word] struct {
	*sliceops.Ops[T]
	Interleave *backend.InterleaveKernels[T]
}

// Points is Shift times each power of Root, whose order is the power of two Size.
type Points[T backend.Word] struct {
	Root, Shift T
	Size        int
}

// node returns the node of the tree that stands for the points. With a shift it
// is modulo x^Size - Shift^Size.
func (p Points[T]) node() int {
	if p.Shift == 1 {
		return 0
	}
	return 1
}

// A coset is the tables of one engine for some points. Those that only the reversed
// orders and Extend read are built when they first do.
type coset[T backend.Word] struct {
	*twiddles[T]
	interleave *backend.InterleaveKernels[T]
	// plain has node 0, for the same root and no shift.
	plain func() *twiddles[T]
	// weights has Shift^reverse(k), and inverseWeights 1/Size over that.
	weights, inverseWeights func() *backend.Table[T]
}

// newCoset takes what it can from a sibling with another shift, unless that is nil.
func newCoset[T backend.Word](e Engine[T], p Points[T], sibling *coset[T]) *coset[T] {
	m, c := &e.Modulus, &coset[T]{interleave: e.Interleave}
	if sibling != nil {
		c.plain = sibling.plain
	} else {
		c.plain = sync.OnceValue(func() *twiddles[T] { return New(e.Ops, p.Root, max(p.Size/2, 1)).twiddles })
	}
	if p.Shift == 1 {
		c.twiddles = c.plain()
		return c
	}
	inverse := Points[T]{m.Pow(p.Root, uint64(p.Size-1)), m.Pow(p.Shift, uint64(m.P-2)), p.Size}
	c.twiddles = newTwiddles(e.Ops, shifted(e.Ops, p), shifted(e.Ops, inverse))
	if own := c.twiddles; m.Mul(p.Shift, p.Shift) == p.Root { // node 1 of the one tree
		c.plain = func() *twiddles[T] { return own }
	}
	c.weights = lazyWeights(e.Ops, 1, p.Shift, p.Size)
	c.inverseWeights = lazyWeights(e.Ops, m.Halve(1, intmath.Log2(p.Size)), inverse.Shift, p.Size)
	return c
}

// isPortable reports whether the engine has no vectors.
func (c *coset[T]) isPortable() bool { return c.interleave.Lanes == 1 }

// shifted returns a table whose node 1 has the points. Each level under it is the
// same level under node 0, times a power of the shift.
func shifted[T backend.Word](ops *sliceops.Ops[T], p Points[T]) backend.Table[T] {
	m, memory := &ops.Modulus, scratch.Own[T](2*p.Size).Data
	fillPowers(ops, memory[:max(p.Size/2, 1)], 1, p.Root)
	for nodes, power := p.Size/2, p.Shift; nodes > 0; nodes, power = nodes/2, m.Mul(power, power) {
		ops.Scale(memory[nodes:2*nodes], memory, m.Twiddle(power))
	}
	return encode(ops, memory)
}

func lazyWeights[T backend.Word](ops *sliceops.Ops[T], first, base T, size int) func() *backend.Table[T] {
	return sync.OnceValue(func() *backend.Table[T] {
		memory := scratch.Own[T](2 * size).Data
		fillPowers(ops, memory[:size], first, base)
		table := encode(ops, memory)
		return &table
	})
}
