package testkit

import (
	"testing"
	"unsafe"
)

// Fence is memory between two unreadable pages, so that a kernel which strays
// past either end of a slice faults.
type Fence[E any] struct{ memory []E }

// NewFence returns room for n elements without pointers, for the length of a
// test. It skips the test on a system without mprotect.
func NewFence[E any](t testing.TB, n int) Fence[E] {
	t.Helper()
	var element E
	size := int(unsafe.Sizeof(element))
	bytes := fencedBytes(t, n*size)
	return Fence[E]{unsafe.Slice((*E)(unsafe.Pointer(&bytes[0])), len(bytes)/size)}
}

// Place returns a copy of values that starts at the first unreadable page, or
// ends at the second. It overwrites the previous copy.
func (f Fence[E]) Place(values []E, atEnd bool) []E {
	start := 0
	if atEnd {
		start = len(f.memory) - len(values)
	}
	placed := f.memory[start : start+len(values) : start+len(values)]
	copy(placed, values)
	return placed
}
