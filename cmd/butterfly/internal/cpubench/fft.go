package cpubench

import (
	"math"
	"math/cmplx"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A precision is what the workload needs to know of the type C.
type precision[C complex64 | complex128] struct {
	tolerance float64
	// refillEvery is how many transforms of n terms in a row stay finite, as each
	// multiplies the norm by √n < 2^13.
	refillEvery func(n int) int
}

var (
	float64s = precision[complex128]{1e-12, func(int) int { return 64 }}
	float32s = precision[complex64]{1e-5, func(n int) int { return 200 / intmath.Log2(n) }}
)

func setUpFFT[C complex64 | complex128, P interface{ Forward([]C) }](
	newPlan func(int, ...fft.Option) (P, error), in precision[C],
) func(n, threads int) prepareFunc {
	return func(n, threads int) prepareFunc {
		input, a := chirp[C](n), make([]C, n)
		untilRefill := 0
		return func(b dispatch.Backend) (func(), error) {
			plan, err := newPlan(n, fft.WithBackend(b), fft.WithWorkers(threads))
			if err != nil {
				return nil, err
			}
			call := func() {
				if untilRefill == 0 {
					copy(a, input)
					untilRefill = in.refillEvery(n)
				}
				untilRefill--
				plan.Forward(a)
			}
			untilRefill = 0
			call()
			return call, in.check(a, input)
		}
	}
}

// chirp returns x[j] = exp(πi(j+1)²/n). The shift by 1 tells the transform from its inverse.
func chirp[C complex64 | complex128](n int) []C {
	x := make([]C, n)
	for j := range x {
		square := uint64(j+1) * uint64(j+1) & uint64(2*n-1)
		x[j] = C(cmplx.Rect(1, math.Pi*float64(square)/float64(n)))
	}
	return x
}

// check checks the spectrum of the [chirp] x. Completing the square leaves a
// Gauss sum, so term k is √n·exp(πi/4 + πi/n) times the conjugate of x[k-2].
func (p precision[C]) check(spectrum, x []C) error {
	n := len(x)
	gauss := cmplx.Rect(math.Sqrt(float64(n)), math.Pi/4+math.Pi/float64(n))
	for k, got := range spectrum {
		d := complex128(got) - gauss*cmplx.Conj(complex128(x[(k-2)&(n-1)]))
		if square := real(d)*real(d) + imag(d)*imag(d); math.IsNaN(square) || square > p.tolerance*p.tolerance*float64(n) {
			return wrongTerm(k)
		}
	}
	return nil
}
