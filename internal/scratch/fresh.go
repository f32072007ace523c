package scratch

import "unsafe"

// Fresh is make([]E, n) for a slice that is about to be filled once, where page
// faults would cost more than the work. A large one lies wholly on huge pages if
// the system has them. E must hold no pointers.
func Fresh[E any](n int) []E {
	const page = 2 << 20
	var element E
	size := uintptr(n) * unsafe.Sizeof(element)
	if size < page/2 {
		return make([]E, n)
	}
	// Only blocks of two pages or more are aligned. What is never touched costs only addresses.
	words := largeWords(zeroWords, int(max((size+page-1)/page, 2)*(page/8)), true)
	return unsafe.Slice((*E)(unsafe.Pointer(&words[0])), n)
}
