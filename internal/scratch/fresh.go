package scratch

import "unsafe"

// Fresh is make([]E, n) for a slice that is about to be filled once, where page
// faults would cost more than the work. A large one lies wholly on huge pages if
// the system has them. E must hold no pointers.
func Fresh[E any](n int) []E {
	var element E
	size := uintptr(n) * unsafe.Sizeof(element)
	if size < hugePageBytes/2 {
		return make([]E, n)
	}
	// Only blocks of two pages or more are aligned. What is never touched costs only addresses.
	pages := int(max((size+hugePageBytes-1)/hugePageBytes, 2))
	words := largeWords(zeroWords, pages*(hugePageBytes/8), true)
	return unsafe.Slice((*E)(unsafe.Pointer(&words[0])), n)
}
