package purego

import (
	"math"
	"unsafe"

	"github.com/butterfly/butterfly/internal/backend"
)

// Floats returns the kernels of the floating-point convolutions, in the precision
// of F and its complex type C. With one lane, a cell is an ordinary complex number.
func Floats[F backend.Real, C complex64 | complex128]() []*backend.FloatKernels[F] {
	same := func(dst, src []backend.Complex[F]) { copy(dst, src) }
	native := func(a []backend.Complex[F]) []C {
		return unsafe.Slice((*C)(unsafe.Pointer(unsafe.SliceData(a))), len(a))
	}
	return []*backend.FloatKernels[F]{{
		Lanes: 1,
		Split: floatPasses[F](before),
		Merge: floatPasses[F](afterConjugated),
		Product: func(dst, a, b, _ []backend.Complex[F], scale F) {
			for i := range dst {
				dst[i] = a[i].Scale(scale).Mul(b[i])
			}
		},
		Unzip: same,
		Zip:   same,
		Move: func(dst, src []F, dstStep, srcStep, count int) {
			for i := range count {
				dst[i*dstStep] = src[i*srcStep]
			}
		},
		Mul: func(dst, a, b []backend.Complex[F]) {
			for i := range dst {
				dst[i] = a[i].Mul(b[i])
			}
		},
		Filter:        floatFilter[F],
		ComplexFilter: func(dst, signal, taps []backend.Complex[F]) { floatFilter(native(dst), native(signal), native(taps)) },
		Norm: func(a []F) F {
			sum := 0.0
			for _, x := range a {
				sum += math.Abs(float64(x))
			}
			return F(sum)
		},
	}}
}

func floatPasses[F backend.Real](when twiddling) (passes [len(backend.Radices)]backend.FloatPass[F]) {
	for i, radix := range backend.Radices {
		passes[i] = func(a, w []backend.Complex[F], stride, width, nodes int) {
			l := backend.Layout{
				DstRow: stride, SrcRow: stride, Width: width,
				DstGroup: radix * stride, SrcGroup: radix * stride, TableGroup: radix - 1,
			}
			(&floatPass[F]{a, a, w, l, nodes, when, when == afterConjugated, 1}).run(radix)
		}
	}
	return passes
}

func floatFilter[E backend.Real | complex64 | complex128](dst, signal, taps []E) {
	last, k := len(taps)-1, 0
	for ; k+4 <= len(dst); k += 4 {
		var s0, s1, s2, s3 E
		window := signal[k:][:last+4]
		x1, x2, x3 := window[last+1], window[last+2], window[last+3]
		for j, tap := range taps {
			x0 := window[last-j]
			s0, s1, s2, s3 = s0+tap*x0, s1+tap*x1, s2+tap*x2, s3+tap*x3
			x1, x2, x3 = x0, x1, x2
		}
		dst[k], dst[k+1], dst[k+2], dst[k+3] = dst[k]+s0, dst[k+1]+s1, dst[k+2]+s2, dst[k+3]+s3
	}
	for ; k < len(dst); k++ {
		var sum E
		for j, tap := range taps {
			sum += tap * signal[k+last-j]
		}
		dst[k] += sum
	}
}
