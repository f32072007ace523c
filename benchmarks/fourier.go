package benchmarks

import (
	"fmt"

	gonum "gonum.org/v1/gonum/dsp/fourier"

	"github.com/butterfly/butterfly/compat/fourier"
	"github.com/butterfly/butterfly/internal/testkit"
)

// A fourierCall has one method of both packages. Each function makes a plan.
type fourierCall[In, Out testkit.Float] struct {
	name        string
	ours, gonum func(n int) func(dst []Out, src []In) []Out
}

var (
	realCoefficients = fourierCall[float64, complex128]{
		"FFT.Coefficients",
		func(n int) func([]complex128, []float64) []complex128 { return fourier.NewFFT(n).Coefficients },
		func(n int) func([]complex128, []float64) []complex128 { return gonum.NewFFT(n).Coefficients },
	}
	realSequence = fourierCall[complex128, float64]{
		"FFT.Sequence",
		func(n int) func([]float64, []complex128) []float64 { return fourier.NewFFT(n).Sequence },
		func(n int) func([]float64, []complex128) []float64 { return gonum.NewFFT(n).Sequence },
	}
	complexCoefficients = fourierCall[complex128, complex128]{
		"CmplxFFT.Coefficients",
		func(n int) func(_, _ []complex128) []complex128 { return fourier.NewCmplxFFT(n).Coefficients },
		func(n int) func(_, _ []complex128) []complex128 { return gonum.NewCmplxFFT(n).Coefficients },
	}
	cosCoefficients = fourierCall[float64, float64]{
		"QuarterWaveFFT.CosCoefficients",
		func(n int) func(_, _ []float64) []float64 { return fourier.NewQuarterWaveFFT(n).CosCoefficients },
		func(n int) func(_, _ []float64) []float64 { return gonum.NewQuarterWaveFFT(n).CosCoefficients },
	}
	cosineTransform = fourierCall[float64, float64]{
		"DCT.Transform",
		func(n int) func(_, _ []float64) []float64 { return fourier.NewDCT(n).Transform },
		func(n int) func(_, _ []float64) []float64 { return gonum.NewDCT(n).Transform },
	}
)

// contenders takes the length of the transform and that of its input.
func (c fourierCall[In, Out]) contenders(n, inputs int, newPlans bool, faster float64) []Contender {
	src := testkit.Floats[In](testkit.Rand(1), inputs)
	run := func(plan func(int) func([]Out, []In) []Out) func() {
		call := plan(n)
		dst := call(nil, src)
		if newPlans {
			return func() { plan(n)(dst, src) }
		}
		return func() { call(dst, src) }
	}
	return []Contender{{Name: "compat/fourier", Run: run(c.ours)}, {Name: "gonum", Run: run(c.gonum), Peer: true, Faster: faster}}
}

func (c fourierCall[In, Out]) reused(n, inputs int) Case {
	return Case{fmt.Sprint(c.name, ", ", terms(n)), func() []Contender { return c.contenders(n, inputs, false, 10) }}
}

func (c fourierCall[In, Out]) planned(n int) Case {
	return Case{fmt.Sprint(c.name, ", ", terms(n), ", new plan"), func() []Contender { return c.contenders(n, n, true, 5) }}
}

func init() {
	var cases []Case
	for _, n := range []int{64, 400, 1024, 1 << 16} {
		cases = append(cases, realCoefficients.reused(n, n), realSequence.reused(n, n/2+1), complexCoefficients.reused(n, n))
	}
	for _, n := range []int{400, 1024} {
		cases = append(cases, realCoefficients.planned(n), complexCoefficients.planned(n))
	}
	for _, n := range []int{64, 1024} {
		cases = append(cases, cosCoefficients.reused(n, n), cosineTransform.reused(n, n))
	}
	register(Suite{
		Order: 54, Name: "fourier", Title: "In place of gonum's dsp/fourier", Cases: cases,
		Method: "The same call in both packages, into a destination that is reused. The plan is reused too, unless the row makes a new one for each call.",
	})
}
