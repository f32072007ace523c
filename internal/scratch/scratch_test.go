package scratch_test

import (
	"fmt"
	"runtime"
	"testing"
	"unsafe"

	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
)

func TestBuffersAreAlignedAndApart(t *testing.T) {
	for _, n := range []int{1, 100, 1 << 15, 1<<20 + 1} {
		a, b := scratch.Get[uint32](n), scratch.GetHot[uint32](n)
		if len(a.Data) != n || len(b.Data) != n || overlap.Any(a.Data, b.Data) {
			t.Errorf("two buffers of %d have %d and %d elements, or overlap", n, len(a.Data), len(b.Data))
		}
		if start := uintptr(unsafe.Pointer(&a.Data[0])); start%64 != 0 {
			t.Errorf("a buffer of %d starts at %#x", n, start)
		}
		a.Release()
		b.Release()
	}
}

func ExampleClone() {
	b := scratch.Clone([]int{1, 2, 3})
	defer b.Release()
	fmt.Println(b.Data)
	// Output: [1 2 3]
}

func TestBuffersOfAnySizeLieInTheHeap(t *testing.T) {
	const size = 1 << 26
	heap := func() int64 {
		for range 3 {
			runtime.GC()
		}
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before, b := heap(), scratch.GetHot[uint8](size)
	if grown := heap() - before; grown < size/2 {
		t.Errorf("the runtime sees %d of %d borrowed bytes", grown, size)
	}
	b.Release()
	if kept := heap() - before; kept > size/2 {
		t.Errorf("%d bytes stay", kept)
	}
}
