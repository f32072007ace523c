package floats

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/workers"
)

// goroutines returns how many to use on one pass over so many terms, under a
// limit as workers.Count takes it.
func goroutines[E Number](limit, terms int) int {
	const share = 1 << 20 // reals
	return workers.Count(limit, terms*Parts[E]()/share)
}

// Norm returns the sum of the absolute values of all the parts of a. The limit
// on goroutines does not change it.
func Norm[E Number](k *backend.FloatKernels, a []E, limit int) (sum float64) {
	parts := View[float64](a)
	whole := len(parts) &^ (k.Lanes - 1)
	if n := goroutines[E](limit, len(a)); n > 1 {
		sum = normOn(n, k, parts[:whole])
	} else {
		for lo := 0; lo < whole; lo += workers.Step {
			workers.Checkpoint()
			sum += k.Norm(parts[lo:min(lo+workers.Step, whole)])
		}
	}
	for _, x := range parts[whole:] {
		sum += math.Abs(x)
	}
	return sum
}

func normOn(goroutines int, k *backend.FloatKernels, a []float64) (sum float64) {
	steps := make([]float64, (len(a)+workers.Step-1)/workers.Step)
	workers.Each(goroutines, len(steps), func(i int) { steps[i] = k.Norm(Clip(a, i*workers.Step, (i+1)*workers.Step)) })
	for _, x := range steps {
		sum += x
	}
	return sum
}

// Mul sets dst to the products of the terms of a and b.
func Mul(k *backend.FloatKernels, dst, a, b []complex128, limit int) {
	whole := len(dst) &^ (k.Lanes - 1)
	workers.Run(goroutines[complex128](limit, whole), (whole+workers.Step-1)/workers.Step, products{k, dst[:whole], a, b})
	for i := whole; i < len(dst); i++ {
		dst[i] = a[i] * b[i]
	}
}

type products struct {
	k         *backend.FloatKernels
	dst, a, b []complex128
}

// Do multiplies one step.
func (t products) Do(step int) {
	workers.Checkpoint()
	lo := step * workers.Step
	t.k.Mul(Clip(t.dst, lo, lo+workers.Step), t.a[lo:], t.b[lo:])
}

// Copy copies all of src to a dst that it does not overlap.
func Copy[E Number](dst, src []E, limit int) {
	workers.Run(goroutines[E](limit, len(src)), (len(src)+workers.Step-1)/workers.Step, copies[E]{dst, src})
}

type copies[E Number] struct{ dst, src []E }

// Do copies one step.
func (t copies[E]) Do(step int) {
	workers.Checkpoint()
	lo := step * workers.Step
	copy(t.dst[lo:], Clip(t.src, lo, lo+workers.Step))
}
