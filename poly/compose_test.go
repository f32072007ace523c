package poly

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// composed is Horner's rule.
func (f field[T]) composed(a, g []T, n int) []T {
	var sum []T
	for _, term := range slices.Backward(a) {
		sum = f.sum(f.times(sum, g, n), []T{term})
	}
	return f.first(sum, n)
}

func composeLengths() []int {
	if testing.Short() {
		return []int{0, 1, 2, 3, 26, 33}
	}
	return []int{0, 1, 2, 3, 4, 7, 26, 32, 33, 47, 64, 65, 100}
}

func TestCompose(t *testing.T) { eachField(t, testCompose, testCompose) }

func testCompose[T montgomery.Word](f field[T]) {
	check := func(a, g []T, n int) {
		testkit.Equal(f, f.must(f.ring.Compose(f.junk(n), a, g, n)), f.composed(a, g, n), "%d terms of %d at %d", n, len(a), len(g))
	}
	for _, n := range composeLengths() {
		check(f.words(n), f.series(n, 0), n)
		check(f.words(n+9), f.series(n+1, f.unit()), n)
		check(f.words(n), append([]T{0, f.p}, f.words(n)...), n)
		if n > 2 { // the method for long ones
			a, g, h := f.ofLength(2+f.rand.IntN(n-1)), f.first(f.series(n, 0), n), f.junk(n)
			f.ring.composeByHalving(h, a, g)
			testkit.Equal(f, h, f.composed(a, g, n), "%d terms of %d by halving", n, len(a))
		}
		for given := range 4 {
			check(f.words(given), f.words(n), n)
			check(f.words(n/2), f.words(given), n)
		}
	}
	check(f.words(27), f.series(200, 0), 200)
	if !testing.Short() && f.p == 998244353 {
		check(f.words(shortOuter+3), f.series(shortOuter+9, 0), shortOuter+9)
	}
}

func TestRevert(t *testing.T) { eachField(t, testRevert, testRevert) }

func testRevert[T montgomery.Word](f field[T]) {
	for _, n := range composeLengths() {
		for _, given := range []int{n, 2, 1} {
			a := append([]T{f.p}, f.series(given, f.unit())...)
			g := f.must(f.ring.Revert(f.junk(n), a, n))
			testkit.Equal(f, f.first(g, 1), []T{0}, "the constant term")
			testkit.Equal(f, f.composed(a, g, len(g)), f.first([]T{0, 1}, n), "%d terms from %d", n, len(a))
			if n > 2 && f.fits(n) { // the method for long ones
				long := f.first(g[:2], n)
				f.ring.revertByLagrange(long, f.first(a, n))
				testkit.Equal(f, long, g, "%d terms from %d by Lagrange", n, len(a))
			}
		}
	}
}

func TestEvalGeometric(t *testing.T) { eachField(t, testEvalGeometric, testEvalGeometric) }

func testEvalGeometric[T montgomery.Word](f field[T]) {
	for _, shape := range [][2]int{{0, 3}, {3, 0}, {1, 1}, {9, 20}, {200, 190}, {700, 40}, {60, 700}} {
		a := f.words(shape[0])
		for _, from := range [][2]T{{f.unit(), f.unit()}, {^T(0), ^T(0) - 1}, {0, 5}, {5, f.p}, {1, f.p - 1}} {
			xs := make([]T, shape[1])
			for i := range xs {
				xs[i] = testkit.MulMod(from[0], testkit.PowMod(from[1], uint64(i), f.p), f.p)
			}
			got := f.must(f.ring.EvalGeometric(f.junk(len(xs)), a, from[0], from[1], len(xs)))
			testkit.Equal(f, got, f.values(a, xs), "%d terms at %d points from %d by %d", len(a), len(xs), from[0], from[1])
			if testing.Short() && shape[0] > 100 {
				break
			}
		}
	}
}
