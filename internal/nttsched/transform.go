package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/vector"
)

// Transform takes one node all the way to single terms, and back. It is immutable.
//
// Its methods take slices of its size that are the same or apart, and a reading
// of Reduced or Unsigned. A transform that fits a tile calls the kernels itself,
// for the choices of a Job would take much of its time.
type Transform[T backend.Word] struct {
	*Tree[T]
	node, size int
	// firstLeaf is the first of its nodes of one vector.
	firstLeaf int
	// scale is 1/size, and lastScale is the lastFactor of that.
	scale, lastScale backend.Twiddle[T]
}

// NewTransform returns the transform of node 0 or 1. The size is a power of two,
// and the root has order size<<node.
func NewTransform[T backend.Word](ops *vector.Ops[T], root T, node, size int) *Transform[T] {
	t := &Transform[T]{Tree: New(ops, root, max(size<<node/2, 1)), node: node, size: size, firstLeaf: node * size / ops.Kernels.Lanes}
	t.scale = ops.Modulus.Twiddle(ops.Modulus.Halve(1, intmath.Log2(size)))
	if size >= 4*ops.Kernels.Lanes {
		t.lastScale = t.lastFactor(t.scale, node)
	}
	return t
}

// Forward sets dst to the spectrum of src, on up to so many goroutines.
func (t *Transform[T]) Forward(dst, src []T, reading Reading, goroutines int) {
	k, n := t.Kernels, t.size
	if reading != Reduced && !t.fusesWords() {
		t.Reduce(dst, src)
		src, reading = dst, Reduced
	}
	switch {
	case n > t.tile:
		t.forwardJob(dst, src, reading, goroutines)
		return
	case n < 2*k.Lanes:
		copy(dst, src)
		t.splitScalar(dst, t.node)
		return
	case n == 2*k.Lanes:
		k.Enter(dst, src, &t.Modulus)
		t.splitTile(dst, n, t.node, 1)
	case !t.isReady(dst, src, reading):
		t.first(reading)(dst, src, n/4, n/4, t.node, &t.forward)
		t.splitTile(dst, n/4, 4*t.node, 4)
	case t.node == 0 && tileLevels(&k.Class, n) == 2:
		k.ForwardRoot(dst, n/4, n/4, 1, 0, &t.forward)
		t.splitTile(dst, n/4, 0, 4)
	default:
		t.splitTile(dst, n, t.node, 1)
	}
	k.ForwardLanes(dst, dst, t.firstLeaf, &t.forward)
}

// Inverse undoes Forward.
func (t *Transform[T]) Inverse(dst, src []T, reading Reading, goroutines int) {
	k, n := t.Kernels, t.size
	if reading != Reduced && !t.fusesWords() {
		t.Reduce(dst, src)
		src, reading = dst, Reduced
	}
	switch {
	case n > t.tile:
		t.inverseJob(dst, src, reading, goroutines)
		return
	case n < 2*k.Lanes:
		copy(dst, src)
		t.mergeScalar(dst, t.node)
		t.Scale(dst, dst, t.scale)
		return
	case reading == Reduced:
		k.InverseLanes(dst, src, t.firstLeaf, &t.inverse)
	default:
		k.InverseWords(dst, src, t.firstLeaf, &t.inverse)
	}
	if n == 2*k.Lanes {
		t.mergeTile(dst, n, t.node, 1)
		k.LeaveScaled(dst, dst, t.scale, &t.Modulus)
		return
	}
	if n > 4*k.Lanes {
		t.mergeTile(dst, n/4, 4*t.node, 4)
	}
	k.InverseLast(dst, n/4, n/4, t.scale, t.lastScale, t.node, &t.inverse)
}

// fusesWords reports whether the first pass can reduce words as it reads them.
func (t *Transform[T]) fusesWords() bool {
	return t.size >= 4*t.Kernels.Lanes && t.Modulus.TakesWords()
}

func (t *Transform[T]) forwardJob(dst, src []T, reading Reading, goroutines int) {
	job := Job[T]{Tree: t.Tree, Node: t.node, Size: t.size, Bottom: ForwardLanes}
	job.Down[0], job.Inputs[0] = dst, Input[T]{Terms: src, Reading: reading}
	job.Run(goroutines)
}

func (t *Transform[T]) inverseJob(dst, src []T, reading Reading, goroutines int) {
	job := Job[T]{Tree: t.Tree, Node: t.node, Size: t.size, Bottom: InverseLanes, X: src}
	job.Up, job.Output = dst, Output[T]{Terms: dst, Factor: t.scale}
	if reading != Reduced {
		job.Bottom = InverseWords
	}
	job.Run(goroutines)
}

// splitScalar transforms a node that is too short for any kernel.
func (t *Tree[T]) splitScalar(a []T, node int) {
	half, m := len(a)/2, &t.Modulus
	if half == 0 {
		return
	}
	w := t.Constant(2 * node)
	for i, x := range a[:half] {
		y := m.Mul(a[half+i], w)
		a[i], a[half+i] = m.Add(x, y), m.Sub(x, y)
	}
	t.splitScalar(a[:half], 2*node)
	t.splitScalar(a[half:], 2*node+1)
}

// mergeScalar undoes splitScalar, and multiplies by len(a).
func (t *Tree[T]) mergeScalar(a []T, node int) {
	half, m := len(a)/2, &t.Modulus
	if half == 0 {
		return
	}
	t.mergeScalar(a[:half], 2*node)
	t.mergeScalar(a[half:], 2*node+1)
	w := t.InverseConstant(2 * node)
	for i, x := range a[:half] {
		a[i], a[half+i] = m.Add(x, a[half+i]), m.Mul(m.Sub(x, a[half+i]), w)
	}
}
