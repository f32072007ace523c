package nttsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Narrow is a Transform of 64-bit words whose modulus fits 32 bits. It works in
// borrowed memory, with twice as many lanes, and its first and last passes
// convert. It needs at least MinNarrow terms.
type Narrow struct{ Transform *Transform[uint32] }

// MinNarrow is the least size that repays borrowing memory.
const MinNarrow = 8 * backend.MaxLanes

// wideEnds stand in for the input and the output of a job, each unless it is nil.
type wideEnds struct{ from, to []uint64 }

// Forward is Transform.Forward.
func (w Narrow) Forward(dst, src []uint64, reading Reading, goroutines int) {
	t := w.Transform
	buffer := scratch.Get[uint32](t.size)
	k, a, n := t.Kernels, buffer.Data, t.size
	if reading != Reduced {
		t.NarrowWords(a, src)
		src = nil
	}
	if t.route == inJob {
		t.forwardJob(a, Input[uint32]{Terms: a, Reading: Reduced}, wideEnds{src, dst}, goroutines)
	} else {
		if src == nil {
			t.splitWhole(a, a, Reduced)
		} else {
			k.NarrowFirst(a, src, n/4, n/4, t.node, &t.forward)
			t.splitTile(a, n/4, 4*t.node, 4)
		}
		k.WidenLanes(dst, a, t.firstLeaf, &t.forward)
	}
	buffer.Release()
}

// Inverse is Transform.Inverse.
func (w Narrow) Inverse(dst, src []uint64, reading Reading, goroutines int) {
	t := w.Transform
	buffer := scratch.Get[uint32](t.size)
	k, a, n, bottom := t.Kernels, buffer.Data, t.size, narrowLanes
	if reading != Reduced {
		t.NarrowWords(a, src)
		bottom = InverseLanes
	}
	if t.route == inJob {
		t.inverseJob(a, a, bottom, wideEnds{src, dst}, goroutines)
	} else {
		if bottom == narrowLanes {
			k.NarrowLanes(a, src, t.firstLeaf, &t.inverse)
		} else {
			k.InverseLanes(a, a, t.firstLeaf, &t.inverse)
		}
		t.mergeQuarters(a)
		k.WidenLast(dst, a, n/4, n/4, t.scale, t.lastScale, t.node, &t.inverse)
	}
	buffer.Release()
}

// ForwardBatch is Transform.ForwardBatch.
func (w Narrow) ForwardBatch(batch [][]uint64, goroutines int) {
	for _, a := range batch {
		w.Forward(a, a, Reduced, goroutines)
	}
}

// InverseBatch is Transform.InverseBatch.
func (w Narrow) InverseBatch(batch [][]uint64, goroutines int) {
	for _, a := range batch {
		w.Inverse(a, a, Reduced, goroutines)
	}
}
