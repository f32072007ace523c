package fftsched_test

import (
	"fmt"
	"math/cmplx"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/purego"
)

// The square of 1 + 2x + 3x² + 4x³, modulo x⁴ + 1.
func ExampleRing() {
	ring, a := fftsched.NewRing(widest.Kernels[float64](purego.Set()), 2), []float64{1, 2, 3, 4}
	ring.Multiply(a, 0, a, a, 1)
	fmt.Printf("%d terms: %.0f\n", ring.Terms(), a)
	// Output: 4 terms: [-24 -20 -6 20]
}

func TestRootsAreAccurateToTheLastBit(t *testing.T) {
	for _, n := range []int{1, 2, 3, 8, 100, 1021, 1 << 12, 44100, 1 << 16} {
		circle := fftsched.NewCircle(n)
		for k, want := range testkit.PreciseRoots(n) {
			if err := cmplx.Abs(want.Sub(testkit.Exactly(circle.At(k))).Round()); err > 0x1p-53 {
				t.Fatalf("root %d of %d is off by %g", k, n, err)
			}
		}
	}
}

func TestEveryRingSize(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		testRings[float64](t, b, -1, 1e-14)
		testRings[complex128](t, b, 1i, 1e-14)
		testRings[float32](t, b, -1, 5e-6)
		testRings[complex64](t, b, 1i, 5e-6)
	})
}

// testRings multiplies by two terms at random, where x^Terms is wrap.
func testRings[E testkit.Float](t *testing.T, b dispatch.Backend, wrap E, tolerance float64) {
	r, k := testkit.Rand(1), widest.Kernels[E](options.SetOf(b))
	for cells := 1; cells*k.Lanes < 10_000; cells++ {
		ring := fftsched.NewRing(k, cells)
		n := ring.Terms()
		if cells = n / fftsched.CellTerms(k); fftsched.RingCells(k, n) != cells {
			t.Fatalf("%d terms do not ask for their own ring of %d cells", n, cells)
		}
		a, b, want := testkit.Floats[E](r, 1+r.IntN(n)), make([]E, n), make([]E, n)
		for _, factor := range testkit.Floats[E](r, 2) {
			shift := r.IntN(n)
			b[shift] += factor
			for i, x := range a {
				want[(i+shift)%n] += x * factor * []E{1, wrap}[(i+shift)/n]
			}
		}
		from := r.IntN(n)
		got, spectrum := make([]E, n), make([]E, n)
		ring.Multiply(got, 0, a, b, 1)
		testkit.Near(t, got, want, tolerance, "Multiply in %d cells", cells)
		ring.Prepare(spectrum, b, 1)
		got = got[:r.IntN(n-from+1)]
		ring.Apply(got, from, a, spectrum, 1)
		testkit.Near(t, got, want[from:][:len(got)], tolerance, "Apply in %d cells", cells)
	}
}

func TestDivideKeepsGoroutinesBusy(t *testing.T) {
	for _, c := range []struct{ limit, tasks, size, goroutines, within int }{
		{64, 10, 100, 1, 1}, {2, 1000, 1 << 10, 2, 1}, {2, 8, 1 << 20, 2, 1}, {2, 3, 1 << 20, 1, 2}, {64, 2, 1 << 20, 1, 64},
	} {
		if goroutines, within := fftsched.Divide(c.limit, c.tasks, c.size); goroutines != c.goroutines || within != c.within {
			t.Errorf("%+v: got %d goroutines with a limit of %d each", c, goroutines, within)
		}
	}
}
