// Package floats lets one algorithm serve real and complex slices of either
// precision, and runs the pointwise floating-point kernels on slices of any length.
package floats

import (
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Real is a real term.
type Real = backend.Real

// Complex is a complex term.
type Complex interface{ complex64 | complex128 }

// Number is a real or a complex term.
type Number interface{ Real | Complex }

func size[E Number]() int { return int(unsafe.Sizeof(E(0))) }

// Parts returns how many reals make one E.
func Parts[E Number]() int {
	if _, is64 := any(E(0)).(complex64); size[E]() == 16 || size[E]() == 8 && is64 {
		return 2
	}
	return 1
}

// Single reports whether E has single precision.
func Single[E Number]() bool { return size[E]() == 4*Parts[E]() }

// Pick returns *single if F is float32 and *double otherwise. The one that it
// picks must have type V.
func Pick[F Real, V, S, D any](single *S, double *D) *V {
	if size[F]() == 4 {
		return any(single).(*V)
	}
	return any(double).(*V)
}

func view[To, From any](a []From) []To {
	var from From
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(a))), uintptr(len(a))*unsafe.Sizeof(from)/unsafe.Sizeof(to))
}

// View returns the memory of a as terms of another type.
func View[To, From Number](a []From) []To { return view[To](a) }

// Numbers returns the memory of a as the complex numbers of the kernels.
func Numbers[F Real, E Number](a []E) []backend.Complex[F] { return view[backend.Complex[F]](a) }

// Reals undoes Numbers.
func Reals[F Real](a []backend.Complex[F]) []F { return view[F](a) }

// Clip returns the terms of a whose indices lie in [lo, hi).
func Clip[E any](a []E, lo, hi int) []E {
	lo = min(max(lo, 0), len(a))
	return a[lo:max(lo, min(hi, len(a)))]
}

// Borrow is scratch.GetHot for n complex numbers of the kernels.
func Borrow[F Real](n int) (numbers []backend.Complex[F], loan scratch.Buffer[F]) {
	loan = scratch.GetHot[F](2 * n)
	return Numbers[F](loan.Data), loan
}
