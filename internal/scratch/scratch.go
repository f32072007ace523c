// Package scratch lends temporary slices, so that warm calls do not allocate.
// All of it lies in the Go heap, and what is not borrowed again is freed by the
// second garbage collection.
package scratch

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/butterfly/butterfly/internal/workers"
)

// Element is a type without pointers that a buffer can hold.
type Element interface {
	~uint8 | ~int32 | ~uint32 | ~int | ~uint | ~int64 | ~uint64 | ~float32 | ~float64 | ~complex64 | ~complex128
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
	// A large block has a lease, which keeps it while it is idle, and knows how
	// many of its bytes have been borrowed.
	lease   *Soft[block]
	touched uint
}

const (
	smallestClass = 6
	// largeClass is where a copy per processor starts to cost more than a lock.
	largeClass = 17
)

// A shelf is a stack of idle blocks, so that light work renews only the top ones.
type shelf struct {
	sync.Mutex
	idle []*Soft[block]
}

var (
	small [largeClass]sync.Pool
	large [bits.UintSize]shelf
)

// Get borrows n elements. If the buffer is never released, it is collected like
// any slice.
func Get[E Element](n int) Buffer[E] { return get[E](n, false) }

// GetHot is Get for the buffer that a call works in most. A large one is worth
// some unused address space, to lie wholly on huge pages.
func GetHot[E Element](n int) Buffer[E] { return get[E](n, true) }

func get[E Element](n int, hot bool) Buffer[E] {
	if n == 0 {
		return Buffer[E]{}
	}
	var element E
	bytes := uint(n) * uint(unsafe.Sizeof(element))
	b := take(max(bits.Len(bytes-1), smallestClass), hot)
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
		large[b.block.class].push(b.block)
	}
}

func take(class int, hot bool) *block {
	if class < largeClass {
		if b, ok := small[class].Get().(*block); ok {
			return b
		}
		return &block{words: make([]uint64, 1<<(class-3)), class: class}
	}
	if b := large[class].pop(); b != nil {
		return b
	}
	return &block{words: largeWords(junkWords, 1<<(class-3), hot), class: class, lease: new(Soft[block])}
}

func (s *shelf) push(b *block) {
	b.lease.Store(b)
	s.Lock()
	defer s.Unlock()
	s.idle = append(s.idle, b.lease)
}

// pop returns nil if no block is left.
func (s *shelf) pop() (b *block) {
	s.Lock()
	defer s.Unlock()
	for b == nil && len(s.idle) > 0 {
		top := len(s.idle) - 1
		b, s.idle = s.idle[top].Load(), s.idle[:top]
	}
	return b
}
