package poly

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// At these sizes transforms leave the cache and use several goroutines.
func TestLarge(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	t.Run("998244353", func(t *testing.T) { testLarge(newField[uint32](t, 998244353, conv.WithWorkers(2)), 1<<17+35000) })
	t.Run("GCD and composition", func(t *testing.T) {
		testLargeGCD(newField[uint32](t, 998244353), 1<<13+700)
		testLargeGCD(newField[uint32](t, 2), 6000)
		testLargeGCD(newField[uint64](t, 1<<61-1), 2500)
		testLargeComposition(newField[uint32](t, 998244353), 1<<12+1)
		testLargeComposition(newField[uint32](t, 641), 1500)
		testLargeComposition(newField[uint64](t, 1<<61-1), 1024)
	})
	t.Run("10^9+7", func(t *testing.T) { testLarge(newField[uint32](t, 1e9+7), 1<<15+1) })
	t.Run("65537", func(t *testing.T) { testLarge(newField[uint32](t, 65537), 65537) })
	t.Run("2^64-59", func(t *testing.T) { testLarge(newField[uint64](t, 1<<64-59), 20000) })
}

// testLarge checks terms and values at random, each by its definition.
func testLarge[T montgomery.Word](f field[T], n int) {
	r, a, zero := f.ring, f.series(n, 1), f.series(n, 0)
	inv, log, exp, root := f.must(r.Inv(nil, a, n)), f.must(r.Log(nil, a, n)), f.must(r.Exp(nil, zero, n)), f.must(r.Sqrt(nil, a, n))
	e := f.rand.Uint64()
	pow := f.must(r.Pow(nil, a, e, n))
	da, dLog, dZero, dExp, dPow := f.derivative(a), f.derivative(log), f.derivative(zero), f.derivative(exp), f.derivative(pow)

	xs, b, c := f.distinct(n), f.words(n/3), f.unit()
	ys, shifted := f.must(r.EvalMany(nil, a, xs)), f.must(r.Shift(nil, a, c))
	testkit.Equal(f, f.must(r.Interpolate(nil, xs, ys)), f.first(a, n), "Interpolate")
	q, rem, err := r.DivMod(nil, nil, a, b)
	if len(f.must(rem, err)) >= len(b) {
		f.Fatalf("a remainder of %d terms by %d", len(rem), len(b))
	}

	term := func(a, b []T, k int) T { return testkit.Term(a, b, k, f.p) }
	for _, k := range []int{n - 1, n - 2, 1 + f.rand.IntN(n-1), 1 + f.rand.IntN(n-1)} {
		at := func(a []T) T { return testkit.Evaluate(a, xs[k], f.p) }
		for name, sides := range map[string][2]T{
			"Inv":      {term(a, inv, k), 0},
			"Log":      {term(dLog, a, k-1), da[k-1]},
			"Exp":      {term(dZero, exp, k-1), dExp[k-1]},
			"Sqrt":     {term(root, root, k), a[k] % f.p},
			"Pow":      {term(dPow, a, k-1), testkit.MulMod(T(e%uint64(f.p)), term(da, pow, k-1), f.p)},
			"EvalMany": {ys[k], at(a)},
			"Shift":    {at(shifted), testkit.Evaluate(a, testkit.AddMod(xs[k], c, f.p), f.p)},
			"DivMod":   {testkit.AddMod(testkit.MulMod(at(q), at(b), f.p), at(rem), f.p), at(a)},
		} {
			if sides[0] != sides[1] {
				f.Errorf("%s at %d: got %d, want %d", name, k, sides[0], sides[1])
			}
		}
	}
}

// testLargeGCD runs Euclid's algorithm backwards from a known divisor. Its products
// are those that TestProduct checks.
func testLargeGCD[T montgomery.Word](f field[T], n int) {
	r := f.ring
	mul := func(a, b []T) []T { return f.must(r.Mul(nil, a, b)) }
	common := append(f.words(n/5), 1)
	a, b := common, []T{}
	for len(a) < n {
		a, b = f.sum(mul(f.ofLength(2+f.rand.IntN(30)*f.rand.IntN(2)), a), b), a
	}
	g, s, t, err := r.ExtendedGCD(nil, nil, nil, a, b)
	testkit.Equal(f, f.must(g, err), f.trimmed(common), "GCD")
	testkit.Equal(f, f.sum(mul(s, a), mul(t, b)), g, "s·a + t·b")

	// The series of b/a, backwards, follows the recurrence of a/g.
	slices.Reverse(a)
	slices.Reverse(b)
	terms := mul(b, f.must(r.Inv(nil, a, 2*len(a))))[:2*len(a)]
	c := f.must(r.FindRecurrence(nil, terms))
	if len(c) > len(a)-len(g) {
		f.Fatalf("got order %d, want at most %d", len(c), len(a)-len(g))
	}
	testkit.Equal(f, mul(c, terms)[len(c)-1:len(terms)-1], terms[len(c):], "the terms by their recurrence")
}

// testLargeComposition has closed forms: x/(1 - c·x) reverts to x/(1 + c·x), and a
// polynomial in a polynomial has all its terms, so it can be evaluated.
func testLargeComposition[T montgomery.Word](f field[T], n int) {
	r, outer, inner, x := f.ring, f.words(n/30), f.words(30), f.unit()
	composed := f.must(r.Compose(nil, outer, inner, n))
	if got, want := testkit.Evaluate(composed, x, f.p), testkit.Evaluate(outer, testkit.Evaluate(inner, x, f.p), f.p); got != want {
		f.Errorf("f(g(%d)): got %d, want %d", x, got, want)
	}
	geometric := func(c T) []T {
		terms := []T{0, 1}
		for len(terms) < n {
			terms = append(terms, testkit.MulMod(terms[len(terms)-1], c, f.p))
		}
		return terms
	}
	testkit.Equal(f, f.must(r.Revert(nil, geometric(x), n)), geometric(f.p-x), "reversion of x/(1 - c·x)")
	a := append([]T{0}, f.series(n-1, f.unit())...)
	testkit.Equal(f, f.must(r.Compose(nil, f.must(r.Revert(nil, a, n)), a, n)), f.first([]T{0, 1}, n), "the reversion of a at a")
}
