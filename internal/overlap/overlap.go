// Package overlap tells whether slices share memory, and prepares destinations.
package overlap

import "unsafe"

// Any reports whether a and b share an element.
func Any[E any](a, b []E) bool {
	return len(a) > 0 && len(b) > 0 &&
		uintptr(unsafe.Pointer(&a[0])) <= uintptr(unsafe.Pointer(&b[len(b)-1])) &&
		uintptr(unsafe.Pointer(&b[0])) <= uintptr(unsafe.Pointer(&a[len(a)-1]))
}

// Shifted reports whether a and b share an element at different indices.
func Shifted[E any](a, b []E) bool { return Any(a, b) && &a[0] != &b[0] }

// Same reports whether a and b are the same non-empty slice.
func Same[E any](a, b []E) bool { return len(a) == len(b) && len(a) > 0 && &a[0] == &b[0] }

// Resize returns n elements of dst if its capacity suffices, or new ones.
func Resize[E any](dst []E, n int) []E {
	if n <= cap(dst) {
		return dst[:n]
	}
	return make([]E, n)
}
