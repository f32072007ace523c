package poly

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestInv(t *testing.T) { eachField(t, testInv, testInv) }

func testInv[T montgomery.Word](f field[T]) {
	for _, n := range lengths() {
		for _, given := range f.inputLengths(n) {
			a := f.series(given, f.unit())
			g := f.must(f.ring.Inv(f.junk(n), a, n))
			testkit.Equal(f, f.times(a, g, len(g)), f.first([]T{1}, n), "f·(1/f), %d terms from %d", n, given)
		}
	}
}

func TestLogAndExp(t *testing.T) { eachField(t, testLogAndExp, testLogAndExp) }

func testLogAndExp[T montgomery.Word](f field[T]) {
	// exponential = exp(exponent), by its differential equation.
	check := func(name string, exponential, exponent []T, n int) {
		testkit.Equal(f, f.first(exponential, min(n, 1)), f.first([]T{1}, min(n, 1)), "%s: exp 0", name)
		testkit.Equal(f, f.first(exponent, 1), []T{0}, "%s: log 1", name)
		k := max(n-1, 0)
		testkit.Equal(f, f.times(f.derivative(exponent), exponential, k), f.first(f.derivative(exponential), k), "%s, %d terms", name, n)
	}
	for _, n := range lengths() {
		if !f.fits(n) {
			n = int(f.p)
		}
		for _, given := range f.inputLengths(n) {
			one, zero := f.series(given, 1), f.series(given, 0)
			log, exp := f.must(f.ring.Log(f.junk(n), one, n)), f.must(f.ring.Exp(f.junk(n), zero, n))
			if len(log) != n || len(exp) != n {
				f.Fatalf("got %d and %d terms, want %d", len(log), len(exp), n)
			}
			check("Log", one, log, n)
			check("Exp", exp, zero, n)
		}
	}
	testkit.Equal(f, f.must(f.ring.Exp(nil, nil, 2)), []T{1, 0}, "exp of the empty series")
}

func TestSqrt(t *testing.T) { eachField(t, testSqrt, testSqrt) }

func testSqrt[T montgomery.Word](f field[T]) {
	for _, n := range lengths() {
		for _, zeros := range []int{0, 1, n / 2, n + 1} {
			lowest := f.unit()
			root := append(make([]T, zeros), f.series(n, min(lowest, f.p-lowest))...)
			square := testkit.Convolve(root, root, f.p)
			square[0] += f.p * T(min(zeros, 1))
			testkit.Equal(f, f.must(f.ring.Sqrt(f.junk(n), square, n)), f.first(root, n), "%d terms after %d zeros", n, zeros)
		}
		testkit.Equal(f, f.must(f.ring.Sqrt(f.junk(n), []T{0, f.p, 0}, n)), make([]T, n), "root of 0")
		if a := f.series(3, 1); f.p != 2 {
			g := f.must(f.ring.Sqrt(nil, a, n))
			testkit.Equal(f, f.times(g, g, n), f.first(a, n), "%d terms from 3", n)
		}
	}
}

func TestSqrtOfEveryConstant(t *testing.T) {
	for _, p := range []uint32{2, 3, 5, 13, 17, 97, 257, 641} {
		f, smaller := newField(t, p), map[uint32]uint32{}
		for x := range p/2 + 1 {
			smaller[x*x%p] = x
		}
		for c := range p {
			got, err := f.ring.Sqrt(nil, []uint32{c}, 1)
			if want, ok := smaller[c]; ok && !slices.Equal(got, []uint32{want}) || !ok && !errors.Is(err, ErrNoSolution) {
				t.Errorf("root of %d modulo %d: got %v, %v", c, p, got, err)
			}
		}
	}
}

func TestPow(t *testing.T) { eachField(t, testPow, testPow) }

func testPow[T montgomery.Word](f field[T]) {
	p := uint64(f.p)
	check := func(a []T, e uint64, n int) {
		testkit.Equal(f, f.must(f.ring.Pow(f.junk(n), a, e, n)), f.power(a, e, n), "%d terms of the power %d of %d", n, e, len(a))
	}
	for _, n := range []int{0, 1, 2, 5, 18, shortOr(37, 70)} {
		for _, e := range []uint64{0, 1, 2, 3, 23, 69, p - 1, p, p + 1, 1 << 63, math.MaxUint64, f.rand.Uint64()} {
			check(f.series(n, f.unit()), e, n)
			check(f.series(2, f.unit()), e, n)
			check(append([]T{0, f.p}, f.words(n)...), e, n) // 2·2^63 overflows to 0
			check(nil, e, n)
		}
	}
	if !testing.Short() {
		check(f.series(700, f.unit()), 1000, 700)
		check(append([]T{0}, f.series(300, f.unit())...), 77, 300)
	}
}
