package fft

import (
	"fmt"
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/options"
)

// A wave is a cosine or sine transform of n terms. It is the Fourier transform of
// the terms and their mirror images, which repeat with a period.
type wave struct {
	sine    bool
	kind, n int
}

func (w wave) check() error {
	switch {
	case w.period() == 0:
		return fmt.Errorf("%w: 1; a cosine transform of kind 1 needs at least 2 terms", ErrLength)
	case w.kind == 1 && w.period() > MaxLen:
		return fmt.Errorf("%w: %d, which kind 1 mirrors to %d terms; use at most %d", ErrLength, w.n, w.period(), w.n-(w.period()-MaxLen)/2)
	}
	return nil
}

func (w wave) period() int {
	switch {
	case w.kind > 1:
		return 2 * w.n
	case w.sine:
		return 2 * (w.n + 1)
	}
	return 2 * (w.n - 1)
}

// position returns how many half steps input j lies from the first mirror. The
// second mirror is at the period.
func (w wave) position(j int) int {
	switch {
	case w.kind%2 == 0:
		return 2*j + 1
	case w.sine:
		return 2*j + 2
	}
	return 2 * j
}

// onMirror reports whether input j is its own image, and so counts half.
func (w wave) onMirror(j int) bool { return w.position(j) == 0 || w.position(j) == w.period() }

// transposed returns the wave that undoes w, but for a factor of the period. Its
// inputs lie where the outputs of w do.
func (w wave) transposed() wave {
	if w.kind == 2 || w.kind == 3 {
		w.kind = 5 - w.kind
	}
	return w
}

// A scaledWave is what a plan computes in one direction.
type scaledWave struct {
	wave
	scale float64
	// orthonormal multiplies the inputs on a mirror by √2, and divides such outputs by it.
	orthonormal bool
}

func (w wave) scaled(d backend.Direction, s *options.Settings) scaledWave {
	scale := 1.0
	if d == backend.Inverse {
		w = w.transposed()
	}
	switch {
	case s.Orthonormal:
		scale /= math.Sqrt(float64(w.period()))
	case d == backend.Inverse && !s.Unscaled:
		scale /= float64(w.period())
	}
	return scaledWave{w, scale, s.Orthonormal}
}

// weighEnds multiplies the terms of a that lie on a mirror by a factor.
func (w wave) weighEnds(a []float64, factor float64) {
	if w.onMirror(0) {
		a[0] *= factor
	}
	if w.n > 1 && w.onMirror(w.n-1) {
		a[w.n-1] *= factor
	}
}

// fill sets the weight of input j in output k, at j·inputStep + k·outputStep of a
// matrix. The circle has the order 4·period.
func (w scaledWave) fill(matrix []float64, inputStep, outputStep int, circle *fftsched.Circle) {
	outputs, order := w.transposed(), 4*w.period()
	for j := range w.n {
		for k := range w.n {
			root := circle.At(w.position(j) * outputs.position(k) % order)
			weight, square := real(root), 4.0
			if w.sine {
				weight = -imag(root)
			}
			if w.onMirror(j) {
				square /= 2
			}
			if w.orthonormal && outputs.onMirror(k) || !w.orthonormal && w.onMirror(j) {
				square /= 2
			}
			matrix[j*inputStep+k*outputStep] = weight * math.Sqrt(square) * w.scale
		}
	}
}
