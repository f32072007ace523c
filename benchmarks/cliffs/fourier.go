package main

import (
	"math/rand/v2"

	compat "github.com/butterfly/butterfly/compat/fourier"
)

// thereAndBack leaves its input as it is, since these round trips would grow to infinity.
func thereAndBack[In, Out number](n int, there func([]Out, []In) []Out, back func([]In, []Out) []In) func() {
	a := numbers[In](n)
	middle, end := there(nil, a), make([]In, n)
	return func() { back(end, there(middle, a)) }
}

// compatRoundTrips draws a type of compat/fourier, which takes no options. The sizes
// are the lengths of its Fourier transform.
func compatRoundTrips(r *rand.Rand) family {
	calls := map[string]func(n int) func(){
		"FFT": func(n int) func() {
			t := compat.NewFFT(n)
			return thereAndBack(n, t.Coefficients, t.Sequence)
		},
		"CmplxFFT": func(n int) func() {
			t := compat.NewCmplxFFT(n)
			return thereAndBack(n, t.Coefficients, t.Sequence)
		},
		"DCT": func(n int) func() {
			t := compat.NewDCT(n + 1)
			return thereAndBack(t.Len(), t.Transform, t.Transform)
		},
		"DST": func(n int) func() {
			t := compat.NewDST(max(n-1, 1))
			return thereAndBack(t.Len(), t.Transform, t.Transform)
		},
		"QuarterWaveFFT": func(n int) func() {
			t := compat.NewQuarterWaveFFT(n)
			return thereAndBack(n, t.CosCoefficients, t.SinSequence)
		},
	}
	name := pickKey(r, calls)
	return family{
		about: name, axes: fourierAxes(r, 1), cost: polylog(1),
		call: func(sizes []int, _ setting) func() { return calls[name](sizes[0]) },
	}
}
