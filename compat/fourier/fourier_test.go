package fourier_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/compat/fourier"
	"github.com/butterfly/butterfly/internal/testkit"
)

// These tests follow the definitions. Those against gonum are in the module benchmarks.

const tolerance = 1e-10

// sums returns Σ x[j]·weight(j, k) for each k below n.
func sums[E float64 | complex128](x []E, n int, weight func(j, k float64) E) []E {
	y := make([]E, n)
	for k := range y {
		for j := range x {
			y[k] += x[j] * weight(float64(j), float64(k))
		}
	}
	return y
}

func times[E float64 | complex128](x []E, factor int) []E {
	y := slices.Clone(x)
	for i := range y {
		y[i] *= testkit.Narrow[E](complex(float64(factor), 0))
	}
	return y
}

func TestFourier(t *testing.T) {
	r := testkit.Rand(1)
	for _, n := range []int{1, 2, 3, 16, 17, 64, 100} {
		wave := func(j, k float64) complex128 { return cmplx.Rect(1, -2*math.Pi*j*k/float64(n)) }
		x, c := testkit.Floats[complex128](r, n), fourier.NewCmplxFFT(n)
		want := sums(x, n, wave)
		testkit.Near(t, c.Coefficients(nil, x), want, tolerance, "Coefficients of %d", n)
		testkit.Near(t, c.Sequence(nil, want), times(x, n), tolerance, "Sequence of %d", n)
		if n == 16 {
			testkit.Near(t, fourier.CoefficientsRadix4(slices.Clone(x)), want, tolerance, "radix 4")
			testkit.Near(t, fourier.SequenceRadix2(want), times(x, n), tolerance, "radix 2")
		}

		reals, f := testkit.Floats[float64](r, n), fourier.NewFFT(n)
		for j := range x {
			x[j] = complex(reals[j], 0)
		}
		want = sums(x, n/2+1, wave)
		testkit.Near(t, f.Coefficients(nil, reals), want, tolerance, "real Coefficients of %d", n)
		testkit.Near(t, f.Sequence(nil, want), times(reals, n), tolerance, "real Sequence of %d", n)
	}
}

func TestCosineAndSine(t *testing.T) {
	for _, n := range []int{2, 3, 16, 99} {
		x, size := testkit.Floats[float64](testkit.Rand(1), n), float64(n)
		q, dct, dst := fourier.NewQuarterWaveFFT(n), fourier.NewDCT(n), fourier.NewDST(n)
		for name, c := range map[string]struct {
			there, back func(dst, src []float64) []float64
			factor      int
			weight      func(j, k float64) float64
		}{
			"DCT": {dct.Transform, dct.Transform, 2 * (n - 1), func(j, k float64) float64 {
				return (1 + min(j, size-1-j, 1)) * math.Cos(math.Pi*j*k/(size-1))
			}},
			"DST": {dst.Transform, dst.Transform, 2 * (n + 1), func(j, k float64) float64 { return 2 * math.Sin(math.Pi*(j+1)*(k+1)/(size+1)) }},
			"Cos": {q.CosSequence, q.CosCoefficients, 4 * n, func(j, k float64) float64 { return 4 * math.Cos(math.Pi*(j+0.5)*k/size) }},
			"Sin": {q.SinSequence, q.SinCoefficients, 4 * n, func(j, k float64) float64 { return 4 * math.Sin(math.Pi*(j+0.5)*(k+1)/size) }},
		} {
			y := c.there(nil, x)
			testkit.Near(t, y, sums(x, n, c.weight), tolerance, "%s of %d", name, n)
			testkit.Near(t, c.back(y, y), times(x, c.factor), tolerance, "%s of %d and back", name, n)
		}
	}
}

func TestPanicsSayWhatIsWrong(t *testing.T) {
	for want, call := range map[string]func(){
		"use lengths from 1":          func() { fourier.NewFFT(0) },
		"NewFFT":                      func() { new(fourier.FFT).Coefficients(nil, nil) },
		"destination length mismatch": func() { fourier.NewDCT(2).Transform([]float64{}, []float64{1, 2}) },
	} {
		if message := testkit.Panic(call); !strings.Contains(message, want) {
			t.Errorf("the panic is %q, want %q", message, want)
		}
	}
}

func TestWarmCallsDoNotAllocate(t *testing.T) {
	const n = 256
	x, z, f, c := make([]float64, n), make([]complex128, n), fourier.NewFFT(n), fourier.NewCmplxFFT(n)
	testkit.NoAllocations(t, "FFT", func() { f.Sequence(x, f.Coefficients(z[:n/2+1], x)) })
	testkit.NoAllocations(t, "CmplxFFT", func() { c.Sequence(z, c.Coefficients(z, z)) })
	testkit.NoAllocations(t, "the radix functions", func() { fourier.SequenceRadix4(fourier.CoefficientsRadix2(z)) })
}
