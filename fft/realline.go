package fft

import (
	"math/cmplx"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A realLine is the transform of n contiguous reals. It reads an even number as
// half as many complex terms, and then untangles the spectra of the even and the
// odd ones. An odd number takes a complex transform of the full length.
type realLine struct {
	n       int
	set     *backend.Set
	complex line
	// twiddles[j-1] is (1 - i·ω^j)/2, for 0 < j < n/4.
	twiddles []complex128
}

func newRealLine(set *backend.Set, n int) *realLine {
	if n%2 == 1 {
		return &realLine{n: n, complex: newLine(set, n)}
	}
	l, circle := &realLine{n, set, newLine(set, n/2), make([]complex128, (n/2-1)/2)}, fftsched.NewCircle(n)
	for j := range l.twiddles {
		w := circle.At(j + 1)
		l.twiddles[j] = complex((1+imag(w))/2, -real(w)/2)
	}
	return l
}

func (l *realLine) forward(dst []complex128, src []float64, r request) {
	half := l.n / 2
	if l.n%2 == 1 {
		full := scratch.Get[complex128](l.n)
		for i, x := range src {
			full.Data[i] = complex(x, 0)
		}
		l.complex.transform(full.Data, full.Data, r)
		workers.Copy(dst, full.Data)
		dst[0] = complex(real(dst[0]), 0)
		full.Release()
		return
	}
	l.complex.transform(dst[:half], floats.View[complex128](src), r)
	l.untangle(dst, dst, backend.Forward)
	even, odd := real(dst[0]), imag(dst[0])
	dst[0], dst[half] = complex(even+odd, 0), complex(even-odd, 0)
}

// inverse includes the factor of 1/n, besides the scale of the request.
func (l *realLine) inverse(dst []float64, src []complex128, r request) {
	half := l.n / 2
	if l.n%2 == 1 {
		full := scratch.Get[complex128](l.n)
		full.Data[0] = complex(real(src[0]), 0)
		for i := 1; i <= half; i++ {
			full.Data[i], full.Data[l.n-i] = src[i], cmplx.Conj(src[i])
		}
		r.scale /= float64(l.n)
		l.complex.transform(full.Data, full.Data, r)
		for i := range dst {
			dst[i] = real(full.Data[i])
		}
		full.Release()
		return
	}
	packed := floats.View[complex128](dst)
	l.untangle(packed, src, backend.Inverse)
	first, last := real(src[0]), real(src[half])
	packed[0] = complex((first+last)/2, (first-last)/2)
	r.scale /= float64(half)
	l.complex.transform(packed, packed, r)
}

// untangle sets the terms of dst from 1 to n/2-1. It works from both ends, and
// hands what is left over to ever narrower kernels.
func (l *realLine) untangle(dst, src []complex128, d backend.Direction) {
	half, done := l.n/2, 0
	for _, k := range floats.Widths.On(l.set) {
		for len(l.twiddles)-done >= k.Lanes {
			workers.Checkpoint()
			n := min(len(l.twiddles)-done, workers.Step) &^ (k.Lanes - 1)
			lo, hi := 1+done, half-done-n
			k.Untangle[d](dst[lo:lo+n], dst[hi:hi+n], src[lo:lo+n], src[hi:hi+n], l.twiddles[done:])
			done += n
		}
	}
	if half%2 == 0 {
		dst[half/2] = cmplx.Conj(src[half/2])
	}
}
