//go:build native

package benchmarks

/*
#cgo CFLAGS: -O3
#cgo LDFLAGS: -lfftw3 -lm
#include <fftw3.h>

static void convolve(fftw_plan forward, fftw_plan inverse, double *a, double *b,
                     fftw_complex *restrict x, fftw_complex *restrict y, int size) {
	fftw_execute_dft_r2c(forward, a, x);
	fftw_execute_dft_r2c(forward, b, y);
	double scale = 1.0 / size;
	for (int i = 0; i <= size / 2; i++) {
		double re = x[i][0] * y[i][0] - x[i][1] * y[i][1], im = x[i][0] * y[i][1] + x[i][1] * y[i][0];
		x[i][0] = re * scale;
		x[i][1] = im * scale;
	}
	fftw_execute(inverse);
}
*/
import "C"

import (
	"unsafe"

	"github.com/butterfly/butterfly/internal/testkit"
)

// fftwSlice returns zeros in FFTW's own aligned memory, which is never freed.
func fftwSlice[E testkit.Float](n int) []E {
	s := unsafe.Slice((*E)(C.fftw_malloc(C.size_t(n)*C.size_t(unsafe.Sizeof(E(0))))), n)
	clear(s)
	return s
}

func cReals(s []float64) *C.double { return (*C.double)(&s[0]) }

func cNumbers(s []complex128) *C.fftw_complex { return (*C.fftw_complex)(unsafe.Pointer(&s[0])) }

func cShape(shape []int) (lengths []C.int, terms int) {
	terms = 1
	for _, n := range shape {
		lengths, terms = append(lengths, C.int(n)), terms*n
	}
	return lengths, terms
}

// fftwComplex returns a forward transform from src to dst.
func fftwComplex(shape ...int) (dst, src []complex128, run func()) {
	lengths, n := cShape(shape)
	dst, src = fftwSlice[complex128](n), fftwSlice[complex128](n)
	plan := C.fftw_plan_dft(C.int(len(shape)), &lengths[0], cNumbers(src), cNumbers(dst), C.FFTW_FORWARD, C.FFTW_MEASURE)
	copy(src, testkit.Floats[complex128](testkit.Rand(1), n))
	return dst, src, func() { C.fftw_execute(plan) }
}

// fftwReal is fftwComplex for real terms.
func fftwReal(shape ...int) (dst []complex128, src []float64, run func()) {
	lengths, n := cShape(shape)
	last := shape[len(shape)-1]
	dst, src = fftwSlice[complex128](n/last*(last/2+1)), fftwSlice[float64](n)
	plan := C.fftw_plan_dft_r2c(C.int(len(shape)), &lengths[0], cReals(src), cNumbers(dst), C.FFTW_MEASURE)
	copy(src, testkit.Floats[float64](testkit.Rand(1), n))
	return dst, src, func() { C.fftw_execute(plan) }
}

// fftwConvolution returns the convolution of two inputs of n terms.
func fftwConvolution(n int) (dst, a, b []float64, run func()) {
	dst, a, b = fftwSlice[float64](2*n), fftwSlice[float64](2*n), fftwSlice[float64](2*n)
	x, y, size := fftwSlice[complex128](n+1), fftwSlice[complex128](n+1), C.int(2*n)
	forward := C.fftw_plan_dft_r2c_1d(size, cReals(a), cNumbers(x), C.FFTW_MEASURE)
	inverse := C.fftw_plan_dft_c2r_1d(size, cNumbers(x), cReals(dst), C.FFTW_MEASURE)
	clear(a)
	copy(a, testkit.Floats[float64](testkit.Rand(1), n))
	copy(b, testkit.Floats[float64](testkit.Rand(2), n))
	return dst[:2*n-1], a[:n], b[:n], func() { C.convolve(forward, inverse, cReals(a), cReals(b), cNumbers(x), cNumbers(y), size) }
}

func init() {
	fftw = &floatPeer{
		complexFFT: func(shape ...int) func() {
			_, _, run := fftwComplex(shape...)
			return run
		},
		realFFT: func(shape ...int) func() {
			_, _, run := fftwReal(shape...)
			return run
		},
		convolution: func(n int) func() {
			_, _, _, run := fftwConvolution(n)
			return run
		},
	}
}
