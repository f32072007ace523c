// Package floats lets one algorithm serve real and complex slices, and runs the
// pointwise floating-point kernels on slices of any length.
package floats

import "unsafe"

// Number is a real or a complex term.
type Number interface{ float64 | complex128 }

// Parts returns how many reals make one E.
func Parts[E Number]() int { return int(unsafe.Sizeof(E(0))) / 8 }

// View returns the memory of a as terms of another type.
func View[To, From Number](a []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(a))), len(a)*Parts[From]()/Parts[To]())
}

// Clip returns the terms of a whose indices lie in [lo, hi).
func Clip[E Number](a []E, lo, hi int) []E {
	lo = min(max(lo, 0), len(a))
	return a[lo:max(lo, min(hi, len(a)))]
}
