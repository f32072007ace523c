package poly

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestWindows(t *testing.T) { eachField(t, testWindows, testWindows) }

func testWindows[T montgomery.Word](f field[T]) {
	// Most lengths are near a power of two, where terms start to wrap around.
	length := func() int {
		base := 32 << f.rand.IntN(5)
		return []int{base, base + 1, base + f.rand.IntN(base/4), f.rand.IntN(base), 0}[f.rand.IntN(21)/5]
	}
	for range 2 * len(lengths()) {
		a, b := testkit.Extremes(f.rand, length(), f.p), testkit.Extremes(f.rand, length(), f.p)
		if f.rand.IntN(8) == 0 {
			b = a
		}
		want := f.first(testkit.Convolve(a, b, f.p), 3000)
		// The operands keep their spectra from one window to the next.
		x, y := &operand[T]{terms: a}, &operand[T]{terms: b}
		for range 12 {
			from, n := length(), length()+length()*f.rand.IntN(2)
			got := f.junk(n)
			f.ring.windowOf(got, from, x, y)
			testkit.Equal(f, got, want[from:from+n], "%d terms from %d of %d × %d", n, from, len(a), len(b))

			from, got = len(y.terms), f.junk(n)
			f.ring.beyond(got, from, x, y, want[:from])
			testkit.Equal(f, got, want[from:from+n], "%d terms beyond %d of %d × %d", n, from, len(a), len(b))
			x, y = y, x
		}
		x.release()
		y.release()
	}
}

// Modulo a small prime, the number of primes in a transform follows from the
// bound on a term, which operands that wrap around come closest to.
func TestWrappedTermsStayWithinTheBound(t *testing.T) {
	const size, n = 1024, 1024 + 300
	for p := uint32(600); p < 1100; p++ {
		if montgomery.IsPrime(p) && p%16 == 3 {
			f, a := newField(t, p), slices.Repeat([]uint32{p - 1}, n)
			got := f.junk(size)
			f.ring.cyclic(got, 0, &operand[uint32]{terms: a}, &operand[uint32]{terms: a}, size)
			want := make([]uint32, size)
			for k := range 2*n - 1 {
				want[k%size] = (want[k%size] + uint32(min(k+1, 2*n-1-k))) % p
			}
			testkit.Equal(t, got, want, "modulo %d", p)
		}
	}
}
