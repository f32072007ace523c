package fft

import (
	"fmt"
	"math"

	"github.com/butterfly/butterfly/internal/backend"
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

func (w wave) scaled(s *options.Settings) [backend.Directions]scaledWave {
	forward, inverse := 1.0, 1/float64(w.period())
	if s.Orthonormal {
		forward, inverse = math.Sqrt(inverse), math.Sqrt(inverse)
	} else if s.Unscaled {
		inverse = 1
	}
	return [...]scaledWave{backend.Forward: {w, forward, s.Orthonormal}, backend.Inverse: {w.transposed(), inverse, s.Orthonormal}}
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
