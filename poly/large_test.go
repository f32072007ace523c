package poly

import (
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
