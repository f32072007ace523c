package nttsched

import (
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// Transform takes a polynomial to its values at some points, and back. It is immutable.
//
// Its methods take slices of its size that are the same or apart, and a reading
// of Reduced or Unsigned. A single column that fits a tile calls the kernels itself,
// for the choices of a sweep would take much of its time.
type Transform[T backend.Word] struct {
	*coset[T]
	// together serves batches and wide matrices, which fill vectors of so many lanes.
	together   func() *coset[T]
	lanes      int
	node, size int
	route      route
	// firstLeaf is the first of its nodes of one vector.
	firstLeaf int
	// scale is 1/size, and lastScale is that times the inverse twiddle of the node.
	scale, lastScale backend.Twiddle[T]
	// fusesWords is set if the first pass can reduce words as it reads them.
	fusesWords bool
	// forest serves batches of short transforms, and returns nil for others.
	forest func() *forest[T]
}

// A route is the way that a transform reaches the kernels.
type route uint8

const (
	scalar      route = iota // under two vectors, or too short to repay the calls
	onePair                  // two vectors, too few for a pass of two levels
	inRegisters              // one kernel
	inTile
	inSweep
)

// NewTransform returns the transform at some points. Single columns run on alone,
// which is portable unless the size is at least two of its vectors. The sibling is
// nil, or a transform with another shift, whose unshifted twiddles it shares.
func NewTransform[T backend.Word](together, alone Engine[T], p Points[T], sibling *Transform[T]) *Transform[T] {
	if sibling == nil {
		sibling = new(Transform[T])
	}
	k, m, node, size := alone.Kernels, &alone.Modulus, p.node(), p.Size
	t := &Transform[T]{coset: newCoset(alone, p, sibling.coset), node: node, size: size, firstLeaf: node * size / k.Lanes}
	t.lanes, t.together = together.Kernels.Lanes, func() *coset[T] { return t.coset }
	if together != alone {
		t.together = sync.OnceValue(func() *coset[T] { return newCoset(together, p, nil) })
	}
	t.forest = sync.OnceValue(func() *forest[T] { return newForest(t.together().twiddles, node, size, t.scale) })
	t.scale = m.Twiddle(m.Halve(1, intmath.Log2(size)))
	t.lastScale = m.Twiddle(m.Mul(t.scale.W, m.Pow(m.Pow(p.Shift, uint64(size/2)), uint64(m.P-2))))
	switch {
	case size < 2*k.Lanes, size <= 8 && k.Lanes == 2 && k.Encoding == backend.EncodingShoup:
		return t
	case size == 2*k.Lanes:
		t.route = onePair
	case size == k.ShortSize():
		t.route = inRegisters
	case size <= t.tile:
		t.route = inTile
	default:
		t.route = inSweep
	}
	t.fusesWords = t.route == inTile && m.TakesWords()
	return t
}

// Forward sets dst to the spectrum of src, on up to so many goroutines.
func (t *Transform[T]) Forward(dst, src []T, reading Reading, goroutines int) {
	switch t.route {
	case scalar:
		t.forwardScalar(dst, src, reading)
		return
	case inSweep:
		t.Run(dst, src, Task{Columns: 1, Goroutines: goroutines, Reading: reading})
		return
	}
	if reading != Reduced && !t.fusesWords {
		t.Reduce(dst, src)
		src, reading = dst, Reduced
	}
	if t.route == inRegisters {
		t.Kernels.ForwardShort(dst, src, t.node, &t.forward)
	} else {
		t.splitWhole(dst, src, reading)
		t.Kernels.ForwardLanes(dst, dst, t.firstLeaf, &t.forward)
	}
}

// splitWhole takes src down to single vectors in dst, within a tile.
func (t *Transform[T]) splitWhole(dst, src []T, reading Reading) {
	k, n := t.Kernels, t.size
	switch ready := t.isReady(dst, src, reading); {
	case !ready && t.route == onePair:
		k.Enter(dst, src, &t.Modulus)
		t.splitTile(dst, n, t.node, 1)
	case !ready:
		t.firstPass(reading)(dst, src, n/4, n/4, t.node, &t.forward)
		t.splitTile(dst, n/4, 4*t.node, 4)
	case t.node == 0 && tileLevels(&k.Class, n, k.Lanes) == 2:
		k.ForwardRoot(dst, n/4, n/4, 1, 0, &t.forward)
		t.splitTile(dst, n/4, 0, 4)
	default:
		t.splitTile(dst, n, t.node, 1)
	}
}

// Inverse undoes Forward.
func (t *Transform[T]) Inverse(dst, src []T, reading Reading, goroutines int) {
	switch t.route {
	case scalar:
		t.inverseScalar(dst, src)
		return
	case inSweep:
		t.Run(dst, src, Task{Columns: 1, Goroutines: goroutines, Reading: reading, Inverse: true})
		return
	}
	k, n, lanes := t.Kernels, t.size, t.Kernels.InverseLanes
	if reading != Reduced && t.fusesWords {
		lanes = k.InverseWords
	} else if reading != Reduced {
		t.Reduce(dst, src)
		src = dst
	}
	switch t.route {
	case onePair:
		lanes(dst, src, t.firstLeaf, &t.inverse)
		t.mergeTile(dst, n, t.node, 1)
		k.LeaveScaled(dst, dst, t.scale, &t.Modulus)
	case inRegisters:
		k.InverseShort(dst, src, t.scale, t.lastScale, t.node, &t.inverse)
	default:
		lanes(dst, src, t.firstLeaf, &t.inverse)
		t.mergeQuarters(dst)
		k.InverseLast(dst, dst, n/4, n/4, t.scale, t.lastScale, t.node, &t.inverse)
	}
}

// mergeQuarters merges all but the top two levels.
func (t *Transform[T]) mergeQuarters(a []T) {
	if t.size > 4*t.Kernels.Lanes {
		t.mergeTile(a, t.size/4, 4*t.node, 4)
	}
}
