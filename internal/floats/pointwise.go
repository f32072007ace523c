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

// Norm returns the sum of the absolute values of all the parts of a, which it
// takes in their own precision. The limit on goroutines does not change it.
func Norm[E Number](k Kernels[E], a []E, limit int) float64 {
	if k.Single != nil {
		return norm(k.Single, View[float32](a), limit)
	}
	return norm(k.Double, View[float64](a), limit)
}

func norm[F Real](k *backend.FloatKernels[F], a []F, limit int) (sum float64) {
	whole := len(a) &^ (k.Lanes - 1)
	if n := goroutines[F](limit, len(a)); n > 1 {
		sum = normOn(n, k, a[:whole])
	} else {
		for lo := 0; lo < whole; lo += workers.Step {
			workers.Checkpoint()
			sum += float64(k.Norm(a[lo:min(lo+workers.Step, whole)]))
		}
	}
	for _, x := range a[whole:] {
		sum += math.Abs(float64(x))
	}
	return sum
}

func normOn[F Real](goroutines int, k *backend.FloatKernels[F], a []F) (sum float64) {
	steps := make([]F, (len(a)+workers.Step-1)/workers.Step)
	workers.Each(goroutines, len(steps), func(i int) { steps[i] = k.Norm(Clip(a, i*workers.Step, (i+1)*workers.Step)) })
	for _, x := range steps {
		sum += float64(x)
	}
	return sum
}

// Mul sets dst to the products of the terms of a and b, which are complex.
func Mul[E Number](k Kernels[E], dst, a, b []E, limit int) {
	if k.Single != nil {
		MulNumbers(k.Single, Numbers[float32](dst), Numbers[float32](a), Numbers[float32](b), limit)
	} else {
		MulNumbers(k.Double, Numbers[float64](dst), Numbers[float64](a), Numbers[float64](b), limit)
	}
}

// MulNumbers is Mul for code that is generic in the precision alone.
func MulNumbers[F Real](k *backend.FloatKernels[F], dst, a, b []backend.Complex[F], limit int) {
	whole := len(dst) &^ (k.Lanes - 1)
	if whole <= workers.Step {
		k.Mul(dst[:whole], a, b)
	} else {
		workers.Run(goroutines[F](limit, 2*whole), (whole+workers.Step-1)/workers.Step, products[F]{k, dst[:whole], a, b})
	}
	for i := whole; i < len(dst); i++ {
		dst[i] = a[i].Mul(b[i])
	}
}

type products[F Real] struct {
	k         *backend.FloatKernels[F]
	dst, a, b []backend.Complex[F]
}

// Do multiplies one step.
func (t products[F]) Do(step int) {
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
