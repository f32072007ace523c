package scratch

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePageBytes = 2 << 20

// adviseHugePages asks for huge pages under a large block. They save most of
// the page faults of a first call, and most misses of the translation buffer
// in passes with long strides.
func adviseHugePages(words []uint64) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 8*len(words))
	skip := int(-uintptr(unsafe.Pointer(&bytes[0])) % hugePageBytes)
	if whole := (len(bytes) - skip) / hugePageBytes * hugePageBytes; whole > 0 {
		_ = unix.Madvise(bytes[skip:skip+whole], unix.MADV_HUGEPAGE) // only advice
	}
}
