package cpubench

import (
	"math"
	"math/cmplx"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/fft"
)

// refillEvery is how many transforms in a row stay finite, as each multiplies the
// norm by √n < 2^13.
const refillEvery = 64

func setUpFFT(n, threads int) prepareFunc {
	input, a := chirp(n), make([]complex128, n)
	calls := 0
	return func(b dispatch.Backend) (func(), error) {
		plan, err := fft.NewWith(n, fft.WithBackend(b), fft.WithWorkers(threads))
		if err != nil {
			return nil, err
		}
		call := func() {
			if calls%refillEvery == 0 {
				copy(a, input)
			}
			calls++
			plan.Forward(a)
		}
		calls = 0
		call()
		return call, checkFFT(a, input)
	}
}

// chirp returns x[j] = exp(πi(j+1)²/n). The shift by 1 tells the transform from its inverse.
func chirp(n int) []complex128 {
	x := make([]complex128, n)
	for j := range x {
		square := uint64(j+1) * uint64(j+1) & uint64(2*n-1)
		x[j] = cmplx.Rect(1, math.Pi*float64(square)/float64(n))
	}
	return x
}

// checkFFT checks the spectrum of the [chirp] x. Completing the square leaves a
// Gauss sum, so term k is √n·exp(πi/4 + πi/n) times the conjugate of x[k-2].
func checkFFT(spectrum, x []complex128) error {
	const tolerance = 1e-12
	n := len(x)
	gauss := cmplx.Rect(math.Sqrt(float64(n)), math.Pi/4+math.Pi/float64(n))
	for k, got := range spectrum {
		d := got - gauss*cmplx.Conj(x[(k-2)&(n-1)])
		if square := real(d)*real(d) + imag(d)*imag(d); math.IsNaN(square) || square > tolerance*tolerance*float64(n) {
			return wrongTerm(k)
		}
	}
	return nil
}
