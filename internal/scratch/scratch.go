// Package scratch lends temporary slices, so that warm calls do not allocate.
// What is not borrowed again goes back to the garbage collector.
package scratch

import (
	"math/bits"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/butterfly/butterfly/internal/workers"
)

// Element is a type without pointers that a buffer can hold.
type Element interface {
	~uint8 | ~int32 | ~uint32 | ~int | ~uint | ~int64 | ~uint64 | ~float64 | ~complex128
}

// Buffer is a borrowed slice. The zero Buffer is empty.
type Buffer[E Element] struct {
	// Data starts on a cache line and holds junk.
	Data  []E
	block *block
}

// A block is 2^class bytes, which Go's allocator aligns to a cache line.
type block struct {
	words []uint64
	class int
	// Large blocks record their slot, whether they are borrowed, and how many
	// bytes have been.
	slot    *Soft[block]
	taken   atomic.Bool
	touched uint
}

const (
	smallestClass = 6
	// largeClass is where a copy per processor starts to cost more than a lock.
	largeClass = 17
	// hugeClass is where blocks are worth mapping for ourselves. They go back to
	// the system as soon as they are collected, and never bring a collection on.
	hugeClass = 26
)

var (
	small       [largeClass]sync.Pool
	large, huge [bits.UintSize]struct {
		sync.Mutex
		slots []*Soft[block]
	}
)

// A use says what a borrower does with a buffer.
type use struct{ released, hot bool }

// Get borrows n elements. If the buffer is never released, it is collected like
// any slice.
func Get[E Element](n int) Buffer[E] { return get[E](n, use{}) }

// GetForCall is Get for a buffer that must be released after the last use of its
// data. That lets a huge one lie outside the Go heap.
func GetForCall[E Element](n int) Buffer[E] { return get[E](n, use{released: true}) }

// GetHot is GetForCall for the buffer that a call works in most. A large one is
// worth some unused address space, to lie wholly on huge pages.
func GetHot[E Element](n int) Buffer[E] { return get[E](n, use{released: true, hot: true}) }

func get[E Element](n int, u use) Buffer[E] {
	if n == 0 {
		return Buffer[E]{}
	}
	var element E
	bytes := uint(n) * uint(unsafe.Sizeof(element))
	b := take(max(bits.Len(bytes-1), smallestClass), u)
	if b.class >= largeClass && bytes > b.touched {
		populate(unsafe.Slice((*byte)(unsafe.Pointer(&b.words[0])), bytes))
		b.touched = bytes
	}
	return Buffer[E]{unsafe.Slice((*E)(unsafe.Pointer(&b.words[0])), n), b}
}

// Own returns a buffer that need not be released, for values that live long.
func Own[E Element](n int) Buffer[E] {
	var element E
	bytes := n * int(unsafe.Sizeof(element))
	if bytes < 1<<largeClass {
		return Buffer[E]{Data: make([]E, n)}
	}
	start := unsafe.Pointer(&largeWords(junkWords, (bytes+7)/8, false)[0])
	populate(unsafe.Slice((*byte)(start), bytes))
	return Buffer[E]{Data: unsafe.Slice((*E)(start), n)}
}

// Clone borrows a copy of src.
func Clone[E Element](src []E) Buffer[E] {
	b := Get[E](len(src))
	workers.Copy(b.Data, src)
	return b
}

// Release gives the buffer back, after which nobody may use its data.
func (b Buffer[E]) Release() {
	switch {
	case b.block == nil:
	case b.block.class < largeClass:
		small[b.block.class].Put(b.block)
	default:
		b.block.slot.Load() // its lease on life may have run out during a long call
		b.block.taken.Store(false)
	}
}

func take(class int, u use) *block {
	if class < largeClass {
		if b, ok := small[class].Get().(*block); ok {
			return b
		}
		return &block{words: make([]uint64, 1<<(class-3)), class: class}
	}
	shelf, outside := &large[class], u.released && class >= hugeClass
	if outside {
		shelf = &huge[class]
	}
	shelf.Lock()
	defer shelf.Unlock()
	var vacant *Soft[block]
	for _, slot := range shelf.slots {
		switch b := slot.value.Value(); {
		case b == nil:
			vacant = slot
		case b.taken.CompareAndSwap(false, true):
			return slot.Load() // only a block that is borrowed stays alive
		}
	}
	if vacant == nil {
		vacant = new(Soft[block])
		shelf.slots = append(shelf.slots, vacant)
	}
	b := &block{class: class, slot: vacant}
	if !outside || !b.mapOutsideHeap() {
		b.words = largeWords(junkWords, 1<<(class-3), u.hot)
	}
	b.taken.Store(true)
	vacant.Store(b)
	return b
}
