package benchmarks

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestGonumAgrees(t *testing.T) {
	r := testkit.Rand(1)
	for _, n := range []int{2, 3, 16, 35, 97, 360, 1021, 1 << 12, 44100, 1 << 16} {
		tolerance := 1e-12 * float64(n) // gonum loses digits on prime lengths
		x, peer := testkit.Floats[complex128](r, n), fourier.NewCmplxFFT(n)
		plan, got, want := must(fft.New(n)), slices.Clone(x), peer.Coefficients(nil, x)
		plan.Forward(got)
		testkit.Near(t, got, want, tolerance, "forward %d", n)
		plan.Inverse(want)
		testkit.Near(t, want, x, tolerance, "inverse %d", n)

		a, b, realPeer := testkit.Floats[float64](r, n), testkit.Floats[float64](r, n), fourier.NewFFT(n)
		spectrum := realPeer.Coefficients(nil, a)
		must(fft.NewReal(n)).Forward(got[:n/2+1], a)
		testkit.Near(t, got[:n/2+1], spectrum, tolerance, "real %d", n)

		for k, z := range realPeer.Coefficients(nil, b) {
			spectrum[k] *= z / complex(float64(n), 0)
		}
		testkit.Near(t, must(conv.CyclicFloat64(nil, a, b)), realPeer.Sequence(nil, spectrum), tolerance, "convolution %d", n)
	}
}
