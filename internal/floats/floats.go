// Package floats lets one algorithm serve real and complex slices, and runs the
// pointwise floating-point kernels on slices of any length.
package floats

import (
	"math"
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/workers"
)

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

// Norm returns the sum of the absolute values of all the parts of a.
func Norm[E Number](k *backend.FloatKernels, a []E) (sum float64) {
	parts := View[float64](a)
	whole := len(parts) &^ (k.Lanes - 1)
	for lo := 0; lo < whole; lo += workers.Step {
		workers.Checkpoint()
		sum += k.Norm(parts[lo:min(lo+workers.Step, whole)])
	}
	for _, x := range parts[whole:] {
		sum += math.Abs(x)
	}
	return sum
}

// Mul sets dst to the products of the terms of a and b.
func Mul(k *backend.FloatKernels, dst, a, b []complex128) {
	whole := len(dst) &^ (k.Lanes - 1)
	for lo := 0; lo < whole; lo += workers.Step {
		workers.Checkpoint()
		k.Mul(dst[lo:min(lo+workers.Step, whole)], a[lo:], b[lo:])
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}
