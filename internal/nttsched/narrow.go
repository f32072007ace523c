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

// Run is Transform.Run.
func (w Narrow) Run(dst, src []uint64, task Task) {
	buffer := scratch.Get[uint32](len(dst))
	w.Transform.run(ends[uint32]{a: buffer.Data, from: src, to: dst}, task)
	buffer.Release()
}

// Extend is Transform.Extend.
func (w Narrow) Extend(dst, values []uint64, columns, goroutines int) {
	buffer := scratch.Get[uint32](len(dst))
	w.Transform.extend(ends[uint32]{a: buffer.Data, from: values, to: dst}, len(values)/columns, columns, goroutines)
	buffer.Release()
}

// Forward is Transform.Forward.
func (w Narrow) Forward(dst, src []uint64, reading Reading, goroutines int) {
	t := w.Transform
	if t.route == inSweep || reading != Reduced {
		w.Run(dst, src, Task{Columns: 1, Goroutines: goroutines, Reading: reading})
		return
	}
	buffer := scratch.Get[uint32](t.size)
	k, a, n := t.Kernels, buffer.Data, t.size
	k.NarrowFirst(a, src, n/4, n/4, t.node, &t.forward)
	t.splitTile(a, n/4, 4*t.node, 4)
	k.WidenLanes(dst, a, t.firstLeaf, &t.forward)
	buffer.Release()
}

// Inverse is Transform.Inverse.
func (w Narrow) Inverse(dst, src []uint64, reading Reading, goroutines int) {
	t := w.Transform
	if t.route == inSweep || reading != Reduced {
		w.Run(dst, src, Task{Columns: 1, Goroutines: goroutines, Reading: reading, Inverse: true})
		return
	}
	buffer := scratch.Get[uint32](t.size)
	k, a, n := t.Kernels, buffer.Data, t.size
	k.NarrowLanes(a, src, t.firstLeaf, &t.inverse)
	t.mergeQuarters(a)
	k.WidenLast(dst, a, n/4, n/4, t.scale, t.lastScale, t.node, &t.inverse)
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
