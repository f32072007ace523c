// Package testkit holds what the tests of all packages share: the back ends,
// seeded inputs, reference arithmetic and guard pages.
package testkit

import (
	"math/bits"
	"math/rand/v2"
	"os"
	"runtime"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
)

// EachBackend runs test as a subtest for each back end, and skips by name
// those that cannot run here. If BUTTERFLY_TEST_EXPECT names a back end, that
// must be the default, so a run meant for one cannot pass by skipping it.
func EachBackend(t *testing.T, test func(t *testing.T, b dispatch.Backend)) {
	t.Helper()
	if want := os.Getenv("BUTTERFLY_TEST_EXPECT"); want != "" && want != dispatch.Name() {
		t.Fatalf("the back end is %s, not %s: %s", dispatch.Name(), want, dispatch.Reason())
	}
	for _, name := range []string{"purego", "avx2", "avx512", "avx512ifma", "neon"} {
		t.Run(name, func(t *testing.T) {
			b, err := dispatch.Lookup(name)
			if err != nil {
				t.Skip(err)
			}
			test(t, b)
		})
	}
}

// InBothWidths runs one test for 32-bit words and one for 64-bit words, each on
// every back end.
func InBothWidths(t *testing.T, narrow, wide func(*testing.T, dispatch.Backend)) {
	t.Run("32", func(t *testing.T) { EachBackend(t, narrow) })
	t.Run("64", func(t *testing.T) { EachBackend(t, wide) })
}

// Rand returns a generator with a fixed seed.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6275747465726679)) }

// Residues returns n random values below m. An m of 0 stands for 2^Bits.
func Residues[T backend.Word](r *rand.Rand, n int, m T) []T {
	values := make([]T, n)
	for i := range values {
		if m == 0 {
			values[i] = T(r.Uint64())
		} else {
			values[i] = T(r.Uint64N(uint64(m)))
		}
	}
	return values
}

// Extremes returns n values below m, as Residues does, most of them 0, m-1 or
// m/2, or next to one of those.
func Extremes[T backend.Word](r *rand.Rand, n int, m T) []T {
	values := Residues(r, n, m)
	edges := []T{0, 1, m - 1, m - 1, m - 2, (m - 1) / 2, (m-1)/2 + 1}
	for i := range values {
		if k := r.IntN(len(edges) + 2); k < len(edges) && edges[k] <= m-1 {
			values[i] = edges[k]
		}
	}
	return values
}

// MulMod returns a·b mod m by hardware division, for any a and b.
func MulMod[T backend.Word](a, b, m T) T {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return T(bits.Rem64(hi, lo, uint64(m)))
}

// AddMod returns a + b mod m, for any a and b.
func AddMod[T backend.Word](a, b, m T) T {
	lo, hi := bits.Add64(uint64(a), uint64(b), 0)
	return T(bits.Rem64(hi, lo, uint64(m)))
}

// SubMod returns a - b mod m, for any a and b.
func SubMod[T backend.Word](a, b, m T) T { return AddMod(a, m-b%m, m) }

// PowMod returns x^e mod m.
func PowMod[T backend.Word](x T, e uint64, m T) T {
	power := 1 % m
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = MulMod(power, x, m)
		}
		x = MulMod(x, x, m)
	}
	return power
}

// Evaluate returns the polynomial f at x, modulo m.
func Evaluate[T backend.Word](f []T, x, m T) T {
	var value T
	for i := len(f) - 1; i >= 0; i-- {
		value = AddMod(MulMod(value, x, m), f[i], m)
	}
	return value
}

// Term returns term k of the convolution of a and b modulo m, by the definition.
func Term[T backend.Word](a, b []T, k int, m T) T {
	var top, hi, lo uint64
	for i := max(0, k-len(b)+1); i < len(a) && i <= k; i++ {
		productHi, productLo := bits.Mul64(uint64(a[i]), uint64(b[k-i]))
		var carry uint64
		lo, carry = bits.Add64(lo, productLo, 0)
		hi, carry = bits.Add64(hi, productHi, carry)
		top += carry
	}
	return T(bits.Rem64(bits.Rem64(top, hi, uint64(m)), lo, uint64(m)))
}

// Convolve returns the convolution of a and b modulo m, by the definition.
func Convolve[T backend.Word](a, b []T, m T) []T {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	c := make([]T, len(a)+len(b)-1)
	for k := range c {
		c[k] = Term(a, b, k, m)
	}
	return c
}

// Equal stops the test at the first difference. The format describes the case.
func Equal[E comparable](t testing.TB, got, want []E, format string, args ...any) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf(format+": got %d terms, want %d", append(args, len(got), len(want))...)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf(format+": term %d is %v, want %v", append(args, i, got[i], want[i])...)
		}
	}
}

// NoAllocations fails the test if f allocates once warm. It skips under the
// race detector, which makes sync.Pool drop values at random.
func NoAllocations(t *testing.T, what string, f func()) {
	t.Helper()
	if RaceEnabled {
		t.Skip("allocation counts mean nothing under the race detector")
	}
	f()
	runtime.GC() // one that the first call set off would empty the pools midway
	if n := testing.AllocsPerRun(10, f); n > 0 {
		t.Errorf("%s allocates %v times when warm", what, n)
	}
}

// Panic returns the message that f panics with, or "" if it returns.
func Panic(f func()) (message string) {
	defer func() {
		switch v := recover().(type) {
		case string:
			message = v
		case error:
			message = v.Error()
		}
	}()
	f()
	return ""
}
