//go:build native

package benchmarks

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestFFTWAgrees(t *testing.T) {
	for _, shape := range [][]int{{1024}, {1021}, {30, 14}, {5, 11, 9}} {
		want, src, run := fftwComplex(shape, false, 1)
		copy(src, testkit.Floats[complex128](testkit.Rand(1), len(src)))
		run()
		got := slices.Clone(src)
		must(fft.NewND(shape)).Forward(got)
		testkit.Near(t, got, want, 1e-12, "complex %v", shape)

		want, reals, run := fftwReal(shape, 1)
		copy(reals, testkit.Floats[float64](testkit.Rand(1), len(reals)))
		run()
		must(fft.NewRealND(shape)).Forward(got[:len(want)], reals)
		testkit.Near(t, got[:len(want)], want, 1e-12, "real %v", shape)
	}
	rounded, singles, run := fftwComplex32(1000, 1)
	copy(singles, testkit.Floats[complex64](testkit.Rand(1), len(singles)))
	run()
	must(fft.New32(len(singles))).Forward(singles)
	testkit.Near(t, singles, rounded, 5e-5, "single precision")

	want, a, b, run := fftwConvolution(1024)
	run()
	testkit.Near(t, must(conv.Float64(nil, a, b)), want, 1e-12, "convolution")
}
