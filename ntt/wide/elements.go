package wide

import (
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

type element = backend.Uint256

func elements[E ~[4]uint64](a []E) []element {
	return unsafe.Slice((*element)(unsafe.Pointer(unsafe.SliceData(a))), len(a))
}

// borrow returns room for n elements, and the buffer to release.
func borrow(n int) ([]element, scratch.Buffer[uint64]) {
	b := scratch.Get[uint64](4 * n)
	return unsafe.Slice((*element)(unsafe.Pointer(unsafe.SliceData(b.Data))), n), b
}

// aligned returns src, unless it overlaps dst at other indices. Then it moves it to
// dst, in steps that can be preempted, and returns that.
func aligned(dst, src []element) []element {
	if !overlap.Shifted(dst, src) {
		return src
	}
	backward := uintptr(unsafe.Pointer(&dst[0])) > uintptr(unsafe.Pointer(&src[0]))
	for done := 0; done < len(src); done += longestCall {
		lo, n := done, min(len(src)-done, longestCall)
		if backward {
			lo = len(src) - done - n
		}
		workers.Checkpoint()
		copy(dst[lo:lo+n], src[lo:])
	}
	return dst
}
