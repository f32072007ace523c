package fft

import (
	"math/cmplx"
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
)

// A bluestein turns a transform of any length into a convolution, by writing
// 2jk as j² + k² - (k-j)².
type bluestein struct {
	k    *backend.FloatKernels
	ring fftsched.Ring[complex128]
	// chirp[j] is exp(-πi·j²/n), and spectrum that of its conjugate for |j| < n.
	chirp, spectrum []complex128
}

func newBluestein(k *backend.FloatKernels, n int) *bluestein {
	ring, circle := fftsched.NewRing[complex128](k, fftsched.RingCells[complex128](k, 2*n-1)), fftsched.NewCircle(2*n)
	b := &bluestein{k, ring, make([]complex128, n), make([]complex128, ring.SpectrumLen())}
	taps := make([]complex128, 2*n-1)
	for j := range b.chirp {
		b.chirp[j] = circle.At(int(int64(j) * int64(j) % int64(2*n)))
		taps[n-1-j], taps[n-1+j] = cmplx.Conj(b.chirp[j]), cmplx.Conj(b.chirp[j])
	}
	ring.Prepare(b.spectrum, taps, 1)
	return b
}

func (b *bluestein) transform(dst, src []complex128, r request) {
	floats.Mul(b.k, dst, src, b.chirp, r.limit)
	b.ring.Apply(dst, len(dst)-1, dst, b.spectrum, r.limit)
	floats.Mul(b.k, dst, dst, b.chirp, r.limit)
	if r.direction == backend.Inverse {
		slices.Reverse(dst[1:])
	}
	if r.scale != 1 {
		for i, z := range dst {
			dst[i] = complex(real(z)*r.scale, imag(z)*r.scale)
		}
	}
}
