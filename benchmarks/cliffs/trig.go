package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/butterfly/butterfly/fft"
)

// trigRoundTrips is fourier for a cosine or sine transform. The drawn lengths are
// those of its Fourier transform, which for kind 1 has one term more or less.
func trigRoundTrips(rank int, newPlan func(int, []int, ...fft.Option) (*fft.TrigPlan, error), kind1Extra int) func(*rand.Rand) family {
	return func(r *rand.Rand) family {
		kind := 1 + r.IntN(4)
		shapeOf := func(lengths []int) []int {
			shape := slices.Clone(lengths)
			for i := 0; kind == 1 && i < rank; i++ {
				shape[i] = max(shape[i]+kind1Extra, 1)
			}
			return shape
		}
		f := fourier(rank, false, func(lengths []int, count int, opts []fft.Option) func() {
			plan := must(newPlan(kind, shapeOf(lengths), opts...))
			a := numbers[float64](count * plan.Len())
			return func() { plan.ForwardBatch(a); plan.InverseBatch(a) }
		})(r)
		cost := f.cost
		f.cost = func(sizes []int) float64 { return cost(slices.Concat(sizes[:1], shapeOf(sizes[1:]))) }
		f.about = fmt.Sprint("kind ", kind, ", ", f.about)
		return f
	}
}

func trigSubjects() []subject {
	return []subject{
		{"fft.NewDCT", trigRoundTrips(1, fft.NewDCTND, 1)},
		{"fft.NewDCTND", either(trigRoundTrips(2, fft.NewDCTND, 1), trigRoundTrips(3, fft.NewDCTND, 1))},
		{"fft.NewDST", trigRoundTrips(1, fft.NewDSTND, -1)},
		{"fft.NewDSTND", either(trigRoundTrips(2, fft.NewDSTND, -1), trigRoundTrips(3, fft.NewDSTND, -1))},
		{"fourier", compatRoundTrips},
	}
}
