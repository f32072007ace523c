package fft

import (
	"math"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
)

// A trigLine transforms contiguous terms through one Fourier transform. A sine
// transform is a cosine transform with other signs and the opposite order, which
// the passes before and after apply for nothing.
type trigLine struct {
	waves   [backend.Directions]scaledWave
	kernels trigKernels
	// pointwise multiplies by the twiddles of kind 4.
	pointwise *backend.FloatKernels[float64]
	// sign is -1 for a sine transform, and 1 for a cosine transform.
	sign float64
	// Kind 4 has a complex plan for an even length. The others have a real one.
	complex *Plan
	real    *RealPlan
	// untwiddles holds the conjugates of the twiddles, for kind 3.
	twiddles, untwiddles []complex128
}

func newTrigLine(waves [backend.Directions]scaledWave, s *options.Settings, limit int) (l *trigLine, err error) {
	w := waves[backend.Forward].wave
	l = &trigLine{waves: waves, kernels: trigDomain.On(s.Backend), pointwise: floats.Doubles(s.Backend), sign: 1}
	n, quarter := w.n, 0
	if w.sine {
		l.sign, quarter = -1, n
	}
	opts := []Option{WithBackend(dispatch.Backend(backend.RefTo(s.Backend))), WithWorkers(limit), options.Unscaled()}
	switch {
	case w.kind == 1:
		n = w.period()
	case w.kind < 4:
		l.twiddles = roots(4*n, 1-quarter, 1, n/2)
		l.untwiddles = roots(4*n, quarter-1, -1, n/2)
	case n%2 == 1:
		l.twiddles = roots(8*n, n-2*quarter, 2, n/2+1)
	default:
		l.twiddles = roots(16*n, 1-2*quarter, 8, n/2)
		l.complex, err = NewWith(n/2, opts...)
		return l, err
	}
	l.real, err = NewReal(n, opts...)
	return l, err
}

func (l *trigLine) transform(a []float64, d backend.Direction) {
	w := &l.waves[d]
	if w.orthonormal {
		w.weighEnds(a, math.Sqrt2)
	}
	if l.complex != nil {
		l.evenKind4(floats.View[complex128](a), w.scale)
		return
	}
	const cacheLine = 4
	n := l.real.Len()
	front := (n/2 + cacheLine) &^ (cacheLine - 1)
	room := scratch.Get[complex128](2 * front)
	spectrum, terms := room.Data[:n/2+1], floats.View[float64](room.Data[front:])[:n]
	switch w.kind {
	case 1:
		l.kind1(a, terms, spectrum, w.scale)
	case 2:
		l.kind2(a, terms, spectrum, w.scale)
	case 3:
		l.kind3(a, terms, spectrum, w.scale)
	default:
		l.oddKind4(a, terms, spectrum, w.scale)
	}
	room.Release()
	if w.orthonormal {
		w.transposed().weighEnds(a, 1/math.Sqrt2)
	}
}

// kind1 transforms a whole period. The known ways to halve that lose digits.
func (l *trigLine) kind1(a, period []float64, spectrum []complex128, scale float64) {
	half := len(period) / 2
	if l.sign > 0 {
		period[0] = a[0]
		l.kernels.mirror(a[1:], period[1:], 1)
	} else {
		period[0], period[half] = 0, 0
		l.kernels.mirror(a, period[1:], -1)
	}
	l.real.Forward(spectrum, period)
	if l.sign < 0 { // the imaginary parts from term 1 on take the places of real parts
		spectrum = floats.View[complex128](floats.View[float64](spectrum)[3:])
	}
	l.kernels.split(spectrum, nil, a, period, scale*l.sign, 0)
}

// fold sets terms to the even terms of a and then the odd ones in reverse, each
// times a factor. They then lie as in a period that is sampled every other step.
func (l *trigLine) fold(terms, a []float64, even, odd float64) {
	terms[len(a)/2] = even * a[len(a)-1] // unless the length is even
	l.kernels.split(floats.View[complex128](a), nil, terms, terms, even, odd)
}

// cutConstant returns the term of a that has frequency 0 in the folded terms, and the others.
func (l *trigLine) cutConstant(a []float64) (constant *float64, others []float64) {
	if l.sign > 0 {
		return &a[0], a[1:]
	}
	return &a[len(a)-1], a[:len(a)-1]
}

// kind2 is Makhoul's method: a twiddle turns each term of the spectrum of the
// folded terms into two results.
func (l *trigLine) kind2(a, terms []float64, spectrum []complex128, scale float64) {
	l.fold(terms, a, 2*scale, 2*scale*l.sign)
	l.real.Forward(spectrum, terms)
	constant, others := l.cutConstant(a)
	*constant = real(spectrum[0])
	l.kernels.split(spectrum[1:], l.twiddles, others, others, 1, -l.sign) // both parts of the last give the middle term of an even length
}

// kind3 takes the steps of kind2 backwards.
func (l *trigLine) kind3(a, terms []float64, spectrum []complex128, scale float64) {
	constant, others := l.cutConstant(a)
	spectrum[0] = complex(*constant, 0)
	l.kernels.join(spectrum[1:], l.untwiddles, others, 1, -l.sign)
	l.real.Inverse(terms, spectrum)
	a[len(a)-1] = scale * terms[len(a)/2] // unless the length is even
	l.kernels.join(floats.View[complex128](a), nil, terms, scale, scale*l.sign)
}

// evenKind4 pairs term 2j with term n-1-2j, both before and after a complex transform.
func (l *trigLine) evenKind4(z []complex128, scale float64) {
	numbers, twiddles := floats.Numbers[float64](z), floats.Numbers[float64](l.twiddles)
	l.kernels.exchange(z, 1, l.sign)
	floats.MulNumbers(l.pointwise, numbers, numbers, twiddles, 1)
	l.complex.Forward(z)
	floats.MulNumbers(l.pointwise, numbers, numbers, twiddles, 1)
	l.kernels.exchange(z, 2*scale, -2*scale*l.sign)
}

// oddKind4 is kind2 with alternating signs, which move the spectrum of an odd
// length by half a step, and its frequency 0 to the middle.
func (l *trigLine) oddKind4(a, terms []float64, spectrum []complex128, scale float64) {
	l.fold(terms, a, 2*scale, -2*scale*l.sign)
	for j := 1; j < len(terms); j += 2 {
		terms[j] = -terms[j]
	}
	l.real.Forward(spectrum, terms)
	middle := len(a) / 2
	l.kernels.split(spectrum, l.twiddles, a[middle:], a[:middle+1], 1, -l.sign)
}
