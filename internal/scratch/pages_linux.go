package scratch

import (
	"runtime"
	"slices"
	"unsafe"

	"golang.org/x/sys/unix"
)

// largeWords allocates n words, and asks for huge pages under them. Those save
// most page faults of a first call, and most misses of the translation buffer
// in passes with long strides.
func largeWords(allocate func(n int) []uint64, n int, aligned bool) []uint64 {
	const hugeWords = hugePageBytes / 8
	slack := 0
	if aligned && n >= 2*hugeWords {
		slack = hugeWords
	}
	words := allocate(n + slack)
	skip := int(-uintptr(unsafe.Pointer(&words[0])) % hugePageBytes / 8)
	if slack > 0 {
		words, skip = words[skip:][:n], 0
	}
	if pages := (n - skip) / hugeWords; pages > 0 {
		huge := unsafe.Slice((*byte)(unsafe.Pointer(&words[skip])), pages*hugePageBytes)
		_ = unix.Madvise(huge, unix.MADV_HUGEPAGE) // only advice
	}
	return words
}

// populate has the kernel map fresh memory in one go. That is cheaper than a
// fault for each page, and a garbage collection waits for a fault but not for
// a system call. Older kernels refuse, which does no harm.
func populate(bytes []byte) {
	for page := range slices.Chunk(bytes, hugePageBytes) { // each call locks the address space
		_ = unix.Madvise(page, unix.MADV_POPULATE_WRITE)
	}
}

// mapOutsideHeap gives the block words that last for as long as it is reachable.
func (b *block) mapOutsideHeap() bool {
	size := 1 << b.class
	memory, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return false
	}
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	b.words = unsafe.Slice((*uint64)(unsafe.Pointer(&memory[0])), size/8)
	runtime.AddCleanup(b, unmap, memory)
	return true
}

func unmap(memory []byte) {
	for page := range slices.Chunk(memory, hugePageBytes) { // as in populate
		_ = unix.Madvise(page, unix.MADV_DONTNEED)
	}
	_ = unix.Munmap(memory) // fails only for what is no mapping
}
