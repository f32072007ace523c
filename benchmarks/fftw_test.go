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
		want, src, run := fftwComplex(shape...)
		run()
		got := slices.Clone(src)
		must(fft.NewND(shape)).Forward(got)
		testkit.Near(t, got, want, 1e-12, "complex %v", shape)

		want, reals, run := fftwReal(shape...)
		run()
		must(fft.NewRealND(shape)).Forward(got[:len(want)], reals)
		testkit.Near(t, got[:len(want)], want, 1e-12, "real %v", shape)
	}
	want, a, b, run := fftwConvolution(1024)
	run()
	testkit.Near(t, must(conv.Float64(nil, a, b)), want, 1e-12, "convolution")
}
