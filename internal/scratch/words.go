package scratch

import (
	"strings"
	"unsafe"
)

const hugePageBytes = 2 << 20

func zeroWords(n int) []uint64 { return make([]uint64, n) }

// junkWords allocates a large number of words without clearing them, which only
// a strings.Builder can ask for. The runtime would fault in small pages as it
// clears, before we could ask for huge ones.
func junkWords(n int) []uint64 {
	var b strings.Builder
	b.Grow(8 * n)
	b.WriteByte(0) // an empty string need not point anywhere
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.StringData(b.String()))), n)
}
