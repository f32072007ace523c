// Package fourier has the API of gonum.org/v1/gonum/dsp/fourier, as of v0.17.0,
// on the plans of package fft. A program moves here by changing that import.
//
// Scaling, destinations and panics are gonum's. No transform divides by its length,
// so a round trip multiplies by a factor that each method states. A nil dst is
// allocated, and any other must have exactly the length of the result. Input of
// the wrong length panics.
//
// These differ from gonum:
//
//   - Results differ in their last bits, and every length takes O(n log n) steps.
//   - All methods but Reset are safe for concurrent use.
//   - A length beyond the limits of package fft panics; see [fft.MaxLen].
//   - Where a length below 1 makes gonum fail with a run-time error, the panic here
//     says what is wrong. So does that of the zero FFT. The zero QuarterWaveFFT
//     transforms no terms in CosSequence too, as in its other methods.
package fourier

import (
	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/internal/options"
)

// unscaled holds the options of every plan.
var unscaled = []fft.Option{options.Unscaled()}

func must[P any](plan *P, err error) *P {
	if err != nil {
		panic("fourier: " + err.Error())
	}
	return plan
}

// A role is what a slice is to a call, in the words of gonum's panics.
type role string

const (
	sequence     role = "sequence"
	coefficients role = "coefficients"
	destination  role = "destination"
)

func (r role) check(got, want int) {
	if got != want {
		panic("fourier: " + string(r) + " length mismatch")
	}
}

// room returns dst, which must have n terms, or new terms if it is nil.
func room[E float64 | complex128](dst []E, n int) []E {
	if dst == nil {
		return make([]E, n)
	}
	destination.check(len(dst), n)
	return dst
}

// load returns the room for a transform in place, with the n terms of src in it.
func load[E float64 | complex128](dst, src []E, n int, r role) []E {
	r.check(len(src), n)
	dst = room(dst, n)
	copy(dst, src)
	return dst
}

func checkIndex(i, n int) {
	if i < 0 || i >= n {
		panic("fourier: index out of range")
	}
}
