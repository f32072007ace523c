package multiplicative_test

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/conv/multiplicative"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestModNEverySmallLength(t *testing.T) {
	convtest.InBothWidths(t, testModNSmall[uint32], testModNSmall[uint64])
}

func testModNSmall[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	modN, on := convtest.Func[T](multiplicative.ModN[T]), conv.WithBackend(be)
	check := func(n int, m T, square bool) {
		a, b := convtest.Inputs(n, m)
		if square {
			b = a
		}
		want := convtest.DoubleLoop(a, b, m, func(i, j int) int { return i * j % n })
		testkit.Equal(t, modN.Must(t, a, b, m, on), want, "%d terms mod %d", n, m)
	}
	for n := range convtest.Size(1025, 129) {
		if n < convtest.Size(200, 30) || n&(n-1) == 0 {
			check(n, 998244353, false)
			check(n, ^T(0)-1, n%3 == 1)
		}
	}
	for i, m := range append(testkit.Moduli[T](), 641, 12289) {
		lengths := []int{128 << (i / 4 % convtest.Size(2, 1)), 64, 67, []int{120, 105, 144, 189}[i/4%4]}
		for _, n := range convtest.Size(lengths, lengths[i%4:][:1]) {
			check(n, m, i%3 == 0)
		}
	}
}

// modNTerm returns term k for a prime or a power of two, by solving i·j ≡ k for each i.
func modNTerm[T montgomery.Word](a, b []T, k int, m T) (sum T) {
	n := len(a)
	for i, x := range a {
		if common := gcd(i, n); k%common == 0 {
			period, totient := uint64(n/common), uint64(n/common/2)
			if n%2 == 1 {
				totient = uint64(n - 1)
			}
			inverse := testkit.PowMod(uint64(i/common), max(totient, 1)-1, period)
			for j := inverse * uint64(k/common) % period; j < uint64(n); j += period {
				sum = testkit.AddMod(sum, testkit.MulMod(x, b[j], m), m)
			}
		}
	}
	return sum
}

func TestModNLongLengths(t *testing.T) {
	convtest.InBothWidths(t, testModNLong[uint32], testModNLong[uint64])
}

func testModNLong[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	modN, r := convtest.Func[T](multiplicative.ModN[T]), testkit.Rand(1)
	for _, n := range []int{convtest.Size(1<<14, 1<<9), convtest.Size(10_007, 521)} {
		for _, m := range []T{998244353, ^T(0), 1 << 31} {
			a, b := convtest.Inputs(n, m)
			got := modN.Must(t, a, b, m, conv.WithBackend(be))
			for _, k := range []int{0, n / 2, n / 4 * 3, r.IntN(n) | 1, r.IntN(n/64) * 64, r.IntN(n/2) * 2} {
				if want := modNTerm(a, b, k%n, m); got[k%n] != want {
					t.Fatalf("%d terms mod %d: term %d is %d, want %d", n, m, k%n, got[k%n], want)
				}
			}
		}
	}
}

// These have repeated primes, many primes, and unit groups with long axes that share factors.
func TestModNCompositeLengths(t *testing.T) {
	lengths := []int{360, 7 * 7 * 7, 16 * 27 * 5, 2 * 3 * 5 * 7 * 11, 19 * 37 * 3, 2 * 29 * 29, 8 * 3 * 5 * 7}
	for _, n := range lengths[:convtest.Size(len(lengths), 1)] {
		for _, m := range []uint64{998244353, 1 << 63} {
			a, b := convtest.Inputs(n, m)
			want := convtest.DoubleLoop(a, b, m, func(i, j int) int { return i * j % n })
			testkit.Equal(t, convtest.Func[uint64](multiplicative.ModN[uint64]).Must(t, a, b, m), want, "%d terms mod %d", n, m)
		}
	}
}

// With every value m-1, the sums are as large as they get, and each term counts
// the pairs that reach it: (s+1)·n/2 in class s, and n/2 more for index 0.
func TestModNOfLargestValues(t *testing.T) {
	n := convtest.Size(1<<18, 1<<10)
	for bits := 4; bits <= 32; bits++ { // the number of primes changes on the way
		m := ^uint32(0)>>(32-bits) - uint32(bits%2)
		a, want := slices.Repeat([]uint32{m - 1}, n), make([]uint32, n)
		for step := 1; step <= n; step *= 2 {
			for k := 0; k < n; k += step {
				want[k] = testkit.AddMod(want[k], uint32(n/2), m)
			}
		}
		want[0] = testkit.AddMod(want[0], uint32(n/2), m)
		testkit.Equal(t, convtest.Func[uint32](multiplicative.ModN[uint32]).Must(t, a, a, m), want, "mod %d", m)
	}
}

func TestModNRefusesTooMany(t *testing.T) {
	huge := convtest.Unreadable(t, conv.MaxLen)
	convtest.Refuses(t, multiplicative.ModN[uint32], huge, huge, 7, conv.ErrTooLarge, "at most")
}
