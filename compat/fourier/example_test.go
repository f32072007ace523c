package fourier_test

import (
	"fmt"
	"math/cmplx"

	"github.com/butterfly/butterfly/compat/fourier" // in place of gonum.org/v1/gonum/dsp/fourier
)

// A pulse that comes every fourth sample has no other frequencies than those multiples of ¼.
func Example() {
	pulses := []float64{1, 0, 0, 0, 1, 0, 0, 0}
	t := fourier.NewFFT(len(pulses))
	for i, z := range t.Coefficients(nil, pulses) {
		fmt.Printf("%.3f: %.0f\n", t.Freq(i), cmplx.Abs(z))
	}
	// Output:
	// 0.000: 2
	// 0.125: 0
	// 0.250: 2
	// 0.375: 0
	// 0.500: 2
}
