package poly

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// A field is a ring under test, with arithmetic from the definitions beside it.
type field[T montgomery.Word] struct {
	*testing.T
	ring *Ring[T]
	p    T
	rand *rand.Rand
}

func newField[T montgomery.Word](t *testing.T, p T, opts ...conv.Option) field[T] {
	ring, err := NewWith(p, append([]conv.Option{conv.WithWorkers(1)}, opts...)...)
	if err != nil {
		t.Fatal(err)
	}
	return field[T]{t, ring, p, testkit.Rand(uint64(p))}
}

// eachField runs a test modulo primes of every kind: tiny, with few roots of
// unity and with many, and at the top of each word. Back ends other than the
// default get one of each width.
func eachField(t *testing.T, narrow func(field[uint32]), wide func(field[uint64])) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		primes32, primes64 := []uint32{998244353}, []uint64{1<<64 - 59}
		switch isDefault := b.Name() == dispatch.Name(); {
		case testing.Short() && !isDefault:
			t.Skip("short tests take only the default back end")
		case testing.Short():
			primes32 = append(primes32, 3)
		case isDefault:
			primes32 = append(primes32, 2, 3, 17, 97, 641, 1e9+7, 2013265921, 1<<32-5)
			primes64 = append(primes64, 2, 1e9+7, 1125872257990657, 1<<61-1, backend.Goldilocks)
		}
		for _, p := range primes32 {
			t.Run(fmt.Sprint("uint32/", p), func(t *testing.T) { t.Parallel(); narrow(newField(t, p, conv.WithBackend(b))) })
		}
		for _, p := range primes64 {
			t.Run(fmt.Sprint("uint64/", p), func(t *testing.T) { t.Parallel(); wide(newField(t, p, conv.WithBackend(b))) })
		}
	})
}

// lengths lie on both sides of the thresholds, and between powers of two.
func lengths() []int {
	if testing.Short() {
		return []int{0, 1, 2, 3, 17, 65, 128, 290}
	}
	return []int{0, 1, 2, 3, 4, 5, 7, 16, 17, 32, 33, 64, 65, 97, 128, 129, shortSeries, shortSeries + 1, 200, 256, 257, 290, 385, 512, 620}
}

// shortOr returns the first size under -short, and otherwise the second.
func shortOr(short, full int) int {
	if testing.Short() {
		return short
	}
	return full
}

// words returns n values, most of them far above p or at the edges of its range.
func (f field[T]) words(n int) []T {
	if f.rand.IntN(3) == 0 {
		return testkit.Extremes(f.rand, n, f.p)
	}
	return testkit.Residues[T](f.rand, n, 0)
}

// series returns at least one word, starting with a constant.
func (f field[T]) series(n int, constant T) []T {
	terms := f.words(max(n, 1))
	if terms[0] = constant; constant+f.p > constant && n%2 == 0 {
		terms[0] += f.p
	}
	return terms
}

func (f field[T]) unit() T { return 1 + T(f.rand.Uint64N(uint64(f.p-1))) }

// inputLengths are those of a series of which n terms are asked for.
func (f field[T]) inputLengths(n int) []int { return []int{n, n + 5, f.rand.IntN(n + 1), 3, 1} }

func (f field[T]) fits(n int) bool { return uint64(n) <= uint64(f.p) }

// junk returns a dst that is large enough, and not zero.
func (f field[T]) junk(n int) []T { return slices.Repeat([]T{^T(0)}, n) }

func (f field[T]) must(terms []T, err error) []T {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
	if i := slices.IndexFunc(terms, func(x T) bool { return x >= f.p }); i >= 0 {
		f.Fatalf("term %d is %d, which is not reduced", i, terms[i])
	}
	return terms
}

// first returns the first n residues of a series.
func (f field[T]) first(a []T, n int) []T {
	terms := make([]T, n)
	for i := range min(n, len(a)) {
		terms[i] = a[i] % f.p
	}
	return terms
}

// times returns the first n terms of a·b.
func (f field[T]) times(a, b []T, n int) []T {
	terms := make([]T, n)
	for k := range terms {
		terms[k] = testkit.Term(a, b, k, f.p)
	}
	return terms
}

func (f field[T]) power(a []T, e uint64, n int) []T {
	power := f.first([]T{1}, n)
	for ; e > 0; e /= 2 {
		if e%2 == 1 {
			power = f.times(power, a, n)
		}
		a = f.times(a, a, n)
	}
	return power
}

func (f field[T]) derivative(a []T) (terms []T) {
	for i := 1; i < len(a); i++ {
		terms = append(terms, testkit.MulMod(a[i], T(i), f.p))
	}
	return terms
}

func (f field[T]) values(a, xs []T) (ys []T) {
	for _, x := range xs {
		ys = append(ys, testkit.Evaluate(a, x, f.p))
	}
	return ys
}

// distinct returns n ≤ p words that differ modulo p, 0 among them.
func (f field[T]) distinct(n int) (xs []T) {
	seen := map[T]bool{}
	for x := f.p; len(xs) < n; x = T(f.rand.Uint64()) {
		if !seen[x%f.p] {
			seen[x%f.p], xs = true, append(xs, x)
		}
	}
	f.rand.Shuffle(n, func(i, j int) { xs[i], xs[j] = xs[j], xs[i] })
	return xs
}
