package product_test

import (
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/product"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestPointsAndFold(t *testing.T) {
	testkit.InBothWidths(t, testPointsAndFold[uint32], testPointsAndFold[uint64])
}

// wrappedTerms returns the terms of the sum of the products, modulo x^size - 1.
func wrappedTerms[T backend.Word](size int, m T, products ...[]T) []T {
	sums := make([]T, size)
	for _, terms := range products {
		for k, x := range terms {
			sums[k%size] = testkit.AddMod(sums[k%size], x, m)
		}
	}
	return sums
}

func TestPointsOnManyGoroutines(t *testing.T) {
	const size, m = 1 << 18, 998244353
	random, points := testkit.Rand(2), product.For[uint32](options.SetOf(dispatch.Default()), m).Points(size, size, 64)
	a, b, got := testkit.Residues[uint32](random, size, m), testkit.Residues[uint32](random, 3, m), make([]uint32, size)
	points.SumOfProducts(got, [][2]product.Spectrum[uint32]{{points.Forward(a), points.Forward(b)}})
	testkit.Equal(t, got, wrappedTerms(size, m, testkit.Convolve(a, b, m)), "points")
}

func testPointsAndFold[T backend.Word](t *testing.T, be dispatch.Backend) {
	const size = 256
	random := testkit.Rand(1)
	// 641 has the roots for a Domain of this size, but not for its points.
	for _, m := range append(testkit.Primes[T](size), 641, 1e9+7, ^T(0)-1) {
		ring := product.For(options.SetOf(be), m)
		a, b := testkit.Extremes(random, size, m), testkit.Extremes(random, size-5, m)
		ab, aa := testkit.Convolve(a, b, m), testkit.Convolve(a, a, m)
		for _, bound := range []int{2 * size, 1 << 28} { // the second takes other primes
			points, got := ring.Points(size, bound, 1), make([]T, size-1)
			x, y := points.Forward(a), points.Forward(b)
			points.SumOfProducts(got, [][2]product.Spectrum[T]{{x, y}, {x, x}})
			testkit.Equal(t, got, wrappedTerms(size, m, ab, aa)[:size-1], "points mod %d", m)

			d := ring.Domain(size, bound, 1)
			x, y = d.Forward(a), d.Half().Forward(b)
			d.Fold(x)
			d.Half().Multiply(got[:size/2], 0, x, y)
			testkit.Equal(t, got[:size/2], wrappedTerms(size/2, m, ab), "a fold mod %d", m)
		}
		// The longest online convolution stays within these.
		if refusal := testkit.Panic(func() { ring.Points(1<<27, 1<<28, 1) }); refusal != "" {
			t.Errorf("mod %d: %s", m, refusal)
		}
	}
}
