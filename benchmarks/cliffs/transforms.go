package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/fft"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

func fourierAxes(r *rand.Rand, rank int) []axis {
	return slices.Repeat([]axis{pick[axis](r, powerOfTwo, smoothLength, smoothLength, primeLength)}, rank)
}

// A roundTrip plans one for so many arrays of a shape.
type roundTrip func(shape []int, count int, opts []fft.Option) func()

// fourier is the family of round trips of a batch, in double precision or, if it is
// given too, single. The first size counts its arrays.
// Now and then an axis is left out. If skipsOnes is set, a transform of one term
// touches no memory.
func fourier(rank int, skipsOnes bool, precisions ...roundTrip) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		precision, along := r.IntN(len(precisions)), r.Perm(rank)
		if slices.Sort(along); rank > 1 && r.IntN(3) == 0 {
			along = r.Perm(rank)[1:]
		}
		return family{
			about: fmt.Sprintf("float%d along %v, sized by batch and shape", 64>>precision, along),
			axes:  append([]axis{pick[axis](r, anyLength, func(int) int { return 1 })}, fourierAxes(r, rank)...),
			cost: func(sizes []int) float64 {
				transformed := 1.0
				for _, axis := range along {
					transformed *= float64(sizes[1+axis])
				}
				if transformed == 1 && skipsOnes {
					return 1
				}
				return 2 * volume(sizes) * log2(transformed)
			},
			inputs: volume,
			call: func(sizes []int, s setting) func() {
				opts := []fft.Option{fft.WithBackend(s.backend), fft.WithWorkers(s.workers), fft.WithAxes(along...)}
				return precisions[precision](sizes[1:], sizes[0], opts)
			},
		}
	}
}

func complexRoundTrip[C complex64 | complex128, P interface {
	Len() int
	Forward([]C)
	Inverse([]C)
	ForwardBatch([]C)
	InverseBatch([]C)
}](newPlan func([]int, ...fft.Option) (P, error)) roundTrip {
	return func(shape []int, count int, opts []fft.Option) func() {
		plan := must(newPlan(shape, opts...))
		a := make([]C, count*plan.Len())
		for i, z := range numbers[complex128](len(a)) {
			a[i] = C(z)
		}
		if count == 1 {
			return func() { plan.Forward(a); plan.Inverse(a) }
		}
		return func() { plan.ForwardBatch(a); plan.InverseBatch(a) }
	}
}

func realRoundTrip[F float32 | float64, C complex64 | complex128, P interface {
	Len() int
	SpectrumLen() int
	Forward([]C, []F)
	Inverse([]F, []C)
	ForwardBatch([]C, []F)
	InverseBatch([]F, []C)
}](newPlan func([]int, ...fft.Option) (P, error)) roundTrip {
	return func(shape []int, count int, opts []fft.Option) func() {
		plan := must(newPlan(shape, opts...))
		a, spectrum := make([]F, count*plan.Len()), make([]C, count*plan.SpectrumLen())
		for i, x := range numbers[float64](len(a)) {
			a[i] = F(x)
		}
		if count == 1 {
			return func() { plan.Forward(spectrum, a); plan.Inverse(a, spectrum) }
		}
		return func() { plan.ForwardBatch(spectrum, a); plan.InverseBatch(a, spectrum) }
	}
}

func complexFourier(rank int) func(*rand.Rand) family {
	return fourier(rank, true, complexRoundTrip[complex128](fft.NewND), complexRoundTrip[complex64](fft.NewND32))
}

func realFourier(rank int) func(*rand.Rand) family {
	return fourier(rank, false, realRoundTrip[float64, complex128](fft.NewRealND), realRoundTrip[float32, complex64](fft.NewRealND32))
}

func nttRoundTrips[T montgomery.Word](newPlan func(T, int, ...ntt.Option) (*ntt.Plan[T], error)) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		p, batched := nttPrime[T](r), r.IntN(2) == 0
		return family{
			about: modulo(p) + ", sized by batch and length", axes: []axis{anyLength, powerOfTwo},
			cost: func(sizes []int) float64 { return 2*volume(sizes)*log2(float64(sizes[1])) + 200*float64(sizes[0]) },
			call: func(sizes []int, s setting) func() {
				plan := must(newPlan(p, sizes[1], ntt.WithBackend(s.backend), ntt.WithWorkers(s.workers)))
				batch := slices.Collect(slices.Chunk(residues(sizes[0]*sizes[1], p), sizes[1]))
				if batched {
					return func() { plan.ForwardBatch(batch); plan.InverseBatch(batch) }
				}
				return func() {
					for _, a := range batch {
						plan.ForwardWords(a, a)
						plan.InverseWords(a, a)
						plan.Forward(a)
						plan.Inverse(a)
					}
				}
			},
		}
	}
}

func bitReverse[T montgomery.Word](*rand.Rand) family {
	return family{axes: []axis{powerOfTwo}, cost: polylog(1), call: func(sizes []int, _ setting) func() {
		a := make([]T, sizes[0])
		return func() { ntt.BitReverse(a) }
	}}
}

func transformSubjects() []subject {
	return []subject{
		{"fft.New", complexFourier(1)},
		{"fft.NewND", either(complexFourier(2), complexFourier(3))},
		{"fft.NewReal", realFourier(1)},
		{"fft.NewRealND", either(realFourier(2), realFourier(3))},
		{"ntt.New", either(nttRoundTrips(ntt.New[uint32]), nttRoundTrips(ntt.New[uint64]))},
		{"ntt.NewNegacyclic", either(nttRoundTrips(ntt.NewNegacyclic[uint32]), nttRoundTrips(ntt.NewNegacyclic[uint64]))},
		{"ntt.BitReverse", either(bitReverse[uint32], bitReverse[uint64])},
	}
}
