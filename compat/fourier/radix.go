package fourier

import (
	"fmt"

	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
)

// CoefficientsRadix2 is [CmplxFFT.Coefficients] in place, and returns seq. It
// panics unless the length is 0 or a power of 2.
func CoefficientsRadix2(seq []complex128) []complex128 {
	return radix2.transform(seq, (*fft.Plan).Forward)
}

// SequenceRadix2 is [CmplxFFT.Sequence] in place, and returns coeff. It panics
// unless the length is 0 or a power of 2.
func SequenceRadix2(coeff []complex128) []complex128 {
	return radix2.transform(coeff, (*fft.Plan).Inverse)
}

// PadRadix2 returns x if its length is 0 or a power of 2, and otherwise a copy
// with zeros up to the next one.
func PadRadix2(x []complex128) []complex128 { return radix2.pad(x) }

// TrimRadix2 cuts x after the greatest power of 2 of terms that it has.
func TrimRadix2(x []complex128) (even, remains []complex128) { return radix2.trim(x) }

// CoefficientsRadix4 is [CoefficientsRadix2] for powers of 4.
func CoefficientsRadix4(seq []complex128) []complex128 {
	return radix4.transform(seq, (*fft.Plan).Forward)
}

// SequenceRadix4 is [SequenceRadix2] for powers of 4.
func SequenceRadix4(coeff []complex128) []complex128 {
	return radix4.transform(coeff, (*fft.Plan).Inverse)
}

// PadRadix4 is [PadRadix2] for powers of 4.
func PadRadix4(x []complex128) []complex128 { return radix4.pad(x) }

// TrimRadix4 is [TrimRadix2] for powers of 4.
func TrimRadix4(x []complex128) (even, remains []complex128) { return radix4.trim(x) }

type radix int

const radix2, radix4 radix = 2, 4

// radixPlans keeps each plan while it is in use, so that warm calls do not allocate.
var radixPlans scratch.Tables[fft.Plan]

// floor returns the greatest power of r up to n, or 0 for 0.
func (r radix) floor(n int) int {
	if n == 0 {
		return 0
	}
	log := intmath.Log2(n)
	return 1 << (log - log%intmath.Log2(int(r)))
}

func (r radix) transform(x []complex128, run func(*fft.Plan, []complex128)) []complex128 {
	if r.floor(len(x)) != len(x) {
		panic(fmt.Sprintf("fourier: radix-%[1]d fft called with non-power %[1]d length", r))
	}
	if len(x) > 1 {
		run(radixPlans.Get(intmath.Log2(len(x)), func() *fft.Plan { return must(fft.NewWith(len(x), unscaled...)) }), x)
	}
	return x
}

func (r radix) pad(x []complex128) []complex128 {
	n := r.floor(len(x))
	if n == len(x) {
		return x
	}
	padded := make([]complex128, n*int(r))
	copy(padded, x)
	return padded
}

func (r radix) trim(x []complex128) (even, remains []complex128) {
	if len(x) == 0 {
		return x, nil
	}
	n := r.floor(len(x))
	return x[:n], x[n:]
}
