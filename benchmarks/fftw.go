//go:build native

package benchmarks

/*
#cgo CFLAGS: -O3
#cgo LDFLAGS: -lfftw3 -lfftw3f -lm
#include <fftw3.h>

// A call from Go costs more than a short transform, so C repeats them.
static void repeat(fftw_plan plan, int times) {
	while (times--) fftw_execute(plan);
}

static void repeat32(fftwf_plan plan, int times) {
	while (times--) fftwf_execute(plan);
}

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

// fftwComplex returns a forward transform from src to dst, which may be the same,
// that runs so many times.
func fftwComplex(shape []int, inPlace bool, times int) (dst, src []complex128, run func()) {
	lengths, n := cShape(shape)
	if dst, src = fftwSlice[complex128](n), fftwSlice[complex128](n); inPlace {
		src = dst
	}
	plan := C.fftw_plan_dft(C.int(len(shape)), &lengths[0], cNumbers(src), cNumbers(dst), C.FFTW_FORWARD, C.FFTW_MEASURE)
	clear(src)
	return dst, src, func() { C.repeat(plan, C.int(times)) }
}

// fftwComplex32 is fftwComplex in single precision, out of place.
func fftwComplex32(n, times int) (dst, src []complex64, run func()) {
	dst, src = fftwSlice[complex64](n), fftwSlice[complex64](n)
	numbers := func(s []complex64) *C.fftwf_complex { return (*C.fftwf_complex)(unsafe.Pointer(&s[0])) }
	plan := C.fftwf_plan_dft_1d(C.int(n), numbers(src), numbers(dst), C.FFTW_FORWARD, C.FFTW_MEASURE)
	clear(src)
	return dst, src, func() { C.repeat32(plan, C.int(times)) }
}

// fftwReal is fftwComplex for real terms, out of place.
func fftwReal(shape []int, times int) (dst []complex128, src []float64, run func()) {
	lengths, n := cShape(shape)
	last := shape[len(shape)-1]
	dst, src = fftwSlice[complex128](n/last*(last/2+1)), fftwSlice[float64](n)
	plan := C.fftw_plan_dft_r2c(C.int(len(shape)), &lengths[0], cReals(src), cNumbers(dst), C.FFTW_MEASURE)
	clear(src)
	return dst, src, func() { C.repeat(plan, C.int(times)) }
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
		complexFFT: func(shape []int, inPlace bool) func() {
			_, _, run := fftwComplex(shape, inPlace, repeats(shape))
			return run
		},
		singleFFT: func(n int) func() {
			_, _, run := fftwComplex32(n, repeats([]int{n}))
			return run
		},
		realFFT: func(shape []int) func() {
			_, _, run := fftwReal(shape, repeats(shape))
			return run
		},
		convolution: func(n int) func() {
			_, _, _, run := fftwConvolution(n)
			return run
		},
	}
}
