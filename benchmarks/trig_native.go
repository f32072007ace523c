//go:build native

package benchmarks

// #include <fftw3.h>
import "C"

import (
	"slices"

	"github.com/butterfly/butterfly/internal/testkit"
)

func init() {
	fftwTrig = func(w trigWork) (dst, src []float64, run func()) {
		kind := [...]C.fftw_r2r_kind{C.FFTW_REDFT00, C.FFTW_REDFT10, C.FFTW_REDFT01, C.FFTW_REDFT11}[w.kind-1]
		if w.sine {
			kind = [...]C.fftw_r2r_kind{C.FFTW_RODFT00, C.FFTW_RODFT10, C.FFTW_RODFT01, C.FFTW_RODFT11}[w.kind-1]
		}
		lengths, n := cShape(w.shape)
		kinds := slices.Repeat([]C.fftw_r2r_kind{kind}, len(lengths))
		dst, src = fftwSlice[float64](n), fftwSlice[float64](n)
		plan := C.fftw_plan_r2r(C.int(len(lengths)), &lengths[0], cReals(src), cReals(dst), &kinds[0], C.FFTW_MEASURE)
		copy(src, testkit.Floats[float64](testkit.Rand(1), n))
		return dst, src, func() { C.fftw_execute(plan) }
	}
}
