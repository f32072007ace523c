package benchmarks

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
)

func checkScalars[E ~[4]uint64](t *testing.T, domain func(n int, coset bool) gnarkScalars[E]) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, n := range []int{2, 32, 1 << 11} {
			for _, coset := range []bool{false, true} {
				g := domain(n, coset)
				plan, a := g.plan(n, b)
				got, want := slices.Clone(a), slices.Clone(a)
				plan.Forward(got)
				g.forward(want)
				testkit.Equal(t, got, want, "Forward of %d terms, shifted by %d", n, g.shift)
				plan.InverseTo(got, a)
				g.inverse(a)
				testkit.Equal(t, got, a, "Inverse of %d terms, shifted by %d", n, g.shift)
			}
		}
	})
}

func TestWideTransformsEqualGnark(t *testing.T) {
	checkScalars(t, bn254Scalars)
	checkScalars(t, bls12381Scalars)
}
