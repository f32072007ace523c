package kernels_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/kernels"
)

// lazyModuli has the ends of each class, and of the sizes at which its limits move.
var lazyModuli = []uint64{1, 3, 65537, 1<<32 + 1, 1<<46 - 1, 1<<47 + 1, 1<<49 + 1, 1<<50 - 1, 1<<50 + 1, 1<<52 + 1, 1<<61 - 1, 1<<62 - 1}

func eachLazy(t *testing.T, test func(t *testing.T, l *kernels.Lazy, m uint64)) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		for _, m := range lazyModuli {
			l, err := kernels.NewLazy(m, kernels.WithBackend(b))
			if err != nil {
				t.Fatal(err)
			}
			test(t, l, m)
		}
	})
}

// wordsOfSize returns words of up to so many bits. Every third is the largest.
func wordsOfSize(r *rand.Rand, n, size int) []uint64 {
	words := make([]uint64, n)
	for i := range words {
		if words[i] = ^uint64(0); i%3 != 0 {
			words[i] = r.Uint64() >> (r.IntN(2) * r.IntN(65))
		}
		words[i] >>= 64 - min(size, 64)
	}
	return words
}

// overRadix returns the function that gives a·b/2^64 modulo m.
func overRadix(m uint64) func(a, b uint64) uint64 {
	inverse := new(big.Int).ModInverse(new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int).SetUint64(m)).Uint64()
	return func(a, b uint64) uint64 { return testkit.MulMod(testkit.MulMod(a%m, b%m, m), inverse, m) }
}

type lazyMethod struct {
	name string
	call func(dst, a, b, c []uint64)
	want func(a, b, c uint64) uint64
}

func lazyMethods(l *kernels.Lazy, m, k uint64) []lazyMethod {
	product := overRadix(m)
	once := func(x uint64) uint64 {
		if x >= m {
			return x - m
		}
		return x
	}
	scaled := func(x uint64) uint64 { return testkit.MulMod(x%m, k%m, m) }
	return []lazyMethod{
		{"Add", func(d, a, b, _ []uint64) { l.Add(d, a, b) }, func(a, b, _ uint64) uint64 { return once(a + b) }},
		{"AddLazy", func(d, a, b, _ []uint64) { l.AddLazy(d, a, b) }, func(a, b, _ uint64) uint64 { return a + b }},
		{"Sub", func(d, a, b, _ []uint64) { l.Sub(d, a, b) }, func(a, b, _ uint64) uint64 { return once(a + m - b) }},
		{"SubLazy", func(d, a, b, _ []uint64) { l.SubLazy(d, a, b) }, func(a, b, _ uint64) uint64 { return a + m - b }},
		{"AddScalar", func(d, a, _, _ []uint64) { l.AddScalar(d, a, k) }, func(a, _, _ uint64) uint64 { return once(a + k) }},
		{"AddScalarLazy", func(d, a, _, _ []uint64) { l.AddScalarLazy(d, a, k) }, func(a, _, _ uint64) uint64 { return a + k }},
		{"MulMontgomery", func(d, a, b, _ []uint64) { l.MulMontgomery(d, a, b) }, func(a, b, _ uint64) uint64 { return product(a, b) }},
		{"MulMontgomeryAdd", l.MulMontgomeryAdd, func(a, b, c uint64) uint64 { return once(c + product(a, b)) }},
		{"MulMontgomeryAddLazy", l.MulMontgomeryAddLazy, func(a, b, c uint64) uint64 { return c + product(a, b) }},
		{"MulMontgomerySub", l.MulMontgomerySub, func(a, b, c uint64) uint64 { return once(c + m - product(a, b)) }},
		{"ScaleAdd", func(d, a, _, c []uint64) { l.ScaleAdd(d, a, k, c) }, func(a, _, c uint64) uint64 { return once(c + scaled(a)) }},
		{"SubScale", func(d, a, b, _ []uint64) { l.SubScale(d, a, b, k) }, func(a, b, _ uint64) uint64 { return scaled(a + 2*m - b) }},
	}
}

func (method lazyMethod) check(t *testing.T, dst, a, b, c []uint64, m uint64) {
	t.Helper()
	want := make([]uint64, len(dst))
	for i := range want {
		want[i] = method.want(a[i], b[i], c[i])
	}
	method.call(dst, a, b, c)
	testkit.Equal(t, dst, want, "%s of %d words modulo %d", method.name, len(dst), m)
}

func TestLazyAgainstTheDefinitions(t *testing.T) {
	var fences [4]testkit.Fence[uint64]
	for i := range fences {
		fences[i] = testkit.NewFence[uint64](t, 100)
	}
	eachLazy(t, func(t *testing.T, l *kernels.Lazy, m uint64) {
		r := testkit.Rand(m)
		for _, method := range lazyMethods(l, m, r.Uint64()) {
			for round, size := range []int{bits.Len64(m), bits.Len64(m) + 1, 52, 64} {
				var s [4][]uint64
				for i := range s {
					s[i] = fences[i].Place(wordsOfSize(r, []int{64, 37, 0, 67}[round], size), round != 1)
				}
				method.check(t, s[0], s[1], s[2], s[3], m)
			}
		}
	})
}

func TestLazyTakesAnyOverlap(t *testing.T) {
	const m, n = 1<<40 + 1, 1100
	l, _ := kernels.NewLazy(m)
	r := testkit.Rand(1)
	for _, method := range lazyMethods(l, m, 12345) {
		for _, at := range [][3]int{{1, 1, 1}, {0, 2, 0}, {2, 1, 0}} {
			all := wordsOfSize(r, n+2, 41)
			all[700] = 1 << 63
			method.check(t, all[1:][:n], all[at[0]:][:n], all[at[1]:][:n], all[at[2]:][:n], m)
		}
	}
}

func checkSum(t *testing.T, l *kernels.Lazy, dst []uint64, a, b [][]uint64) {
	t.Helper()
	m, want := l.Value(), make([]uint64, len(dst))
	product := overRadix(m)
	for term := range a {
		for i := range want {
			want[i] = testkit.AddMod(want[i], product(a[term][i], b[term][i]), m)
		}
	}
	l.SumMontgomery(dst, a, b)
	testkit.Equal(t, dst, want, "%d terms modulo %d", len(a), m)
}

// Each size of operand is tried, so that every class meets the largest that it
// takes, and the least that it hands on.
func TestSumMontgomery(t *testing.T) {
	eachLazy(t, func(t *testing.T, l *kernels.Lazy, m uint64) {
		r := testkit.Rand(m)
		for size := bits.Len64(m); size <= 64; size++ {
			terms := []int{64, 1, 0, 6, 7, 65}
			if testing.Short() {
				terms = terms[size%6:][:1]
			}
			for _, count := range terms {
				x, y := wordsOfSize(r, 35, size), wordsOfSize(r, 35, size)
				a, b := slices.Repeat([][]uint64{x}, count), slices.Repeat([][]uint64{y}, count)
				if count > 1 {
					a[count-1], b[0] = wordsOfSize(r, 35, size), wordsOfSize(r, 35, size)
				}
				checkSum(t, l, slices.Clone(x), a, b)
			}
		}
	})
}

func TestOneLongOperandIsNoticedAnywhere(t *testing.T) {
	const m = 1<<40 + 1
	testkit.EachBackend(t, func(t *testing.T, backend dispatch.Backend) {
		l, _ := kernels.NewLazy(m, kernels.WithBackend(backend))
		r := testkit.Rand(1)
		for place := range 4 * 32 {
			rows := [][]uint64{wordsOfSize(r, 64, 40), wordsOfSize(r, 64, 40), wordsOfSize(r, 64, 40), wordsOfSize(r, 64, 40)}
			rows[place/32][place%32] = ^uint64(0)
			lazyMethods(l, m, 0)[6].check(t, make([]uint64, 64), rows[0], rows[1], rows[2], m)
			checkSum(t, l, rows[place%4], rows[:2], rows[2:])
		}
		long := wordsOfSize(r, 5000, 40)
		long[3000] = ^uint64(0)
		checkSum(t, l, make([]uint64, 5000), [][]uint64{long}, [][]uint64{long})
	})
}

func TestLazyDoesNotAllocate(t *testing.T) {
	const m = 1<<49 + 1
	l, _ := kernels.NewLazy(m)
	a, b := make([]uint64, 1000), make([]uint64, 1000)
	for _, method := range lazyMethods(l, m, 5) {
		testkit.NoAllocations(t, method.name, func() { method.call(a, a, b, a) })
	}
	rows := slices.Repeat([][]uint64{a}, 100)
	testkit.NoAllocations(t, "SumMontgomery", func() { l.SumMontgomery(a, rows, rows) })
}

func TestLazyRefuses(t *testing.T) {
	for m, want := range map[uint64]error{0: kernels.ErrEvenModulus, 10: kernels.ErrEvenModulus, 1<<62 + 1: kernels.ErrLargeModulus} {
		if _, err := kernels.NewLazy(m); !errors.Is(err, want) {
			t.Errorf("modulus %d: got %v, want %v", m, err, want)
		}
	}
	l, _ := kernels.NewLazy(7)
	short, long := make([]uint64, 2), make([]uint64, 3)
	panics := func(name, want string, f func()) {
		if got := testkit.Panic(f); !strings.Contains(got, want) {
			t.Errorf("%s: got the panic %q, want one with %q", name, got, want)
		}
	}
	for _, method := range lazyMethods(l, 7, 1) {
		panics(method.name, "2 and 3 values", func() { method.call(short, long, long, long) })
	}
	panics("a long row", "2 and 3 values", func() { l.SumMontgomery(short, [][]uint64{short}, [][]uint64{long}) })
	panics("a missing row", "1 rows by 0", func() { l.SumMontgomery(short, [][]uint64{short}, nil) })
	panics("the zero value", "NewLazy", func() { new(kernels.Lazy).AddLazy(nil, nil, nil) })
}

func ExampleLazy_SumMontgomery() {
	const m = 97
	lazy, _ := kernels.NewLazy(m)
	modulus, _ := kernels.New[uint64](m)
	keys := [][]uint64{{1, 2}, {3, 4}}
	for _, key := range keys {
		modulus.ToMontgomery(key, key)
	}
	digits := [][]uint64{{10, 20}, {5 + 3*m, 6}} // need not be reduced
	sum := make([]uint64, 2)
	lazy.SumMontgomery(sum, keys, digits)
	fmt.Println(sum)
	// Output: [25 64]
}
