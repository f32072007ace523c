package floats_test

import (
	"math"
	"testing"

	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
)

func TestLongSlicesOnAnyNumberOfWorkers(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a million terms")
	}
	const n = 1<<20 + 1<<10 + 3
	k, r := widest.Kernels[complex128](options.Resolve(nil).Backend), testkit.Rand(1)
	a, b, products, norm := testkit.Floats[complex128](r, n), testkit.Floats[complex128](r, n), make([]complex128, n), 0.0
	for i, z := range a {
		products[i], norm = z*b[i], norm+math.Abs(real(z))+math.Abs(imag(z))
	}
	serial := floats.Norm(k, a, 1)
	testkit.Near(t, []float64{serial}, []float64{norm}, 1e-12*norm, "Norm")
	for _, limit := range []int{1, 2, 64} {
		testkit.Equal(t, []float64{floats.Norm(k, a, limit)}, []float64{serial}, "Norm on %d workers", limit)
		dst := make([]complex128, n)
		floats.Copy(dst, a, limit)
		testkit.Equal(t, dst, a, "Copy on %d workers", limit)
		floats.Mul(k, dst, dst, b, limit)
		testkit.Near(t, dst, products, 1e-15, "Mul on %d workers", limit)
	}
}
