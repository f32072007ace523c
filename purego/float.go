package purego

import (
	"math"
	"math/cmplx"

	"github.com/butterfly/butterfly/internal/backend"
)

// Floats returns the floating-point kernels. With one lane, a cell is an ordinary
// complex number.
func Floats() []*backend.FloatKernels {
	return []*backend.FloatKernels{{
		Lanes: 1,
		Split: floatPasses(split2, split4, split8, backend.Forward),
		Merge: floatPasses(merge2, merge4, merge8, backend.Inverse),
		Product: func(dst, a, b, _ []complex128, scale float64) {
			for i := range dst {
				dst[i] = scaled(a[i], scale) * b[i]
			}
		},
		Gather: func(cells, a []complex128, places []int, stride, step, width int) {
			for row, place := range places {
				for i, x := range a[row*stride:][:width] {
					cells[i*step+place] = x
				}
			}
		},
		Scatter: func(a, cells []complex128, places []int, stride, step, width int, scale float64) {
			for row, place := range places {
				numbers := a[row*stride:][:width]
				for i := range numbers {
					numbers[i] = scaled(cells[i*step+place], scale)
				}
			}
		},
		Twist: [...]func(dst, src, fine, coarse []complex128, step int){twist(1), twist(-1)},
		Move: func(dst, src []float64, dstStep, srcStep, count int) {
			for i := range count {
				dst[i*dstStep] = src[i*srcStep]
			}
		},
		Mul: func(dst, a, b []complex128) {
			for i := range dst {
				dst[i] = a[i] * b[i]
			}
		},
		Untangle:      [...]func(dstLo, dstHi, lo, hi, t []complex128){untangle(1), untangle(-1)},
		Filter:        floatFilter[float64],
		ComplexFilter: floatFilter[complex128],
		Norm: func(a []float64) (sum float64) {
			for _, x := range a {
				sum += math.Abs(x)
			}
			return sum
		},
	}}
}

func scaled(x complex128, k float64) complex128 { return complex(real(x)*k, imag(x)*k) }

// facing conjugates w if sign is -1.
func facing(w complex128, sign float64) complex128 { return complex(real(w), sign*imag(w)) }

func twist(sign float64) func(dst, src, fine, coarse []complex128, step int) {
	return func(dst, src, fine, coarse []complex128, step int) {
		for i, w := range coarse {
			dst[i*step] = src[i] * facing(fine[i]*w, sign)
		}
	}
}

func untangle(sign float64) func(dstLo, dstHi, lo, hi, t []complex128) {
	return func(dstLo, dstHi, lo, hi, t []complex128) {
		for i, x := range lo {
			mirror := len(hi) - 1 - i
			y := cmplx.Conj(hi[mirror])
			p := facing(t[i], sign) * (x - y)
			dstLo[i], dstHi[mirror] = y+p, cmplx.Conj(x-p)
		}
	}
}

func floatFilter[E float64 | complex128](dst, signal, taps []E) {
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
