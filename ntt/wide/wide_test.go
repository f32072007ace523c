package wide_test

import (
	"errors"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/ntt/wide"
)

func newPlan(t *testing.T, p *big.Int, n int, opts ...wide.Option) *wide.Plan[element] {
	t.Helper()
	plan, err := wide.New[element](p, n, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestDefaultRootComesFromTheLeastNonSquare(t *testing.T) {
	for _, p := range primes {
		g, half := big.NewInt(1), new(big.Int).Rsh(p, 1)
		for new(big.Int).Exp(g, half, p).Cmp(minusOne(p)) != 0 { // Euler's criterion
			g.Add(g, big.NewInt(1))
		}
		want := g.Exp(g, new(big.Int).Div(minusOne(p), big.NewInt(1<<20)), p)
		negacyclic, err := wide.NewNegacyclic[element](p, 1<<19)
		if got := newPlan(t, p, 1<<20).Root(); err != nil || got.Cmp(want) != 0 || negacyclic.Root().Cmp(want) != 0 {
			t.Errorf("modulo %#x the root is %d, want %d (%v)", p, got, want, err)
		}
	}
}

func TestSmallestPrimes(t *testing.T) {
	for _, c := range []struct {
		p       int64
		in, out []element
	}{
		{2, []element{{1}}, []element{{1}}},
		{3, []element{{1}, {2}}, []element{{0}, {2}}},
		{5, []element{{1}, {2}, {3}, {4}}, []element{{0}, {3}, {4}, {2}}}, // at 1, 4, 2 and 3
	} {
		testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
			plan, a := newPlan(t, big.NewInt(c.p), len(c.in), wide.WithBackend(b)), slices.Clone(c.in)
			plan.Forward(a)
			testkit.Equal(t, a, c.out, "Forward modulo %d", c.p)
			plan.Inverse(a)
			testkit.Equal(t, a, c.in, "Inverse modulo %d", c.p)
		})
	}
}

func TestWith(t *testing.T) {
	const n = 64
	p, unit, shift := bn254, big.NewInt(1), big.NewInt(5)
	base, f := newPlan(t, p, n), extremes(testkit.Rand(8), n, p)
	w := base.Root()
	cube := powMod(w, 3, p)
	plan := base
	for i, c := range []struct {
		option      wide.Option
		first, step *big.Int
	}{
		{wide.WithWorkers(0), unit, w},
		{wide.WithCoset(shift), shift, w},
		{wide.WithRoot(new(big.Int).Sub(cube, p)), shift, cube},
		{wide.WithBackend(dispatch.Backends()[0]), shift, cube},
		{wide.Option{}, shift, cube},
		{wide.WithCoset(unit), unit, cube},
	} {
		var err error
		if plan, err = plan.With(c.option); err != nil {
			t.Fatal(err)
		}
		got := make([]element, n)
		plan.ForwardTo(got, f)
		testkit.Equal(t, got, spectrum(f, c.first, c.step, p), "after option %d", i)
		base.ForwardTo(got, f)
		testkit.Equal(t, got, spectrum(f, unit, w, p), "the first plan after option %d", i)
		if plan.Len() != n || plan.Modulus().Cmp(p) != 0 || plan.Root().Cmp(c.step) != 0 {
			t.Errorf("after option %d: length %d, modulus %d, root %d", i, plan.Len(), plan.Modulus(), plan.Root())
		}
	}
}

func TestPlansKeepTheirOwnIntegers(t *testing.T) {
	p, shift, w := new(big.Int).Set(bn254), big.NewInt(5), newPlan(t, bn254, 8).Root()
	f := extremes(testkit.Rand(9), 8, p)
	want, plan := spectrum(f, shift, w, p), newPlan(t, p, 8, wide.WithCoset(shift), wide.WithRoot(w))
	for _, x := range []*big.Int{p, shift, w, plan.Root(), plan.Modulus()} {
		x.SetInt64(3)
	}
	plan.Forward(f)
	testkit.Equal(t, f, want, "the spectrum")
}

func TestFirstCallsAtOnce(t *testing.T) {
	s := newSample(t, kinds[1], bn254, extremes(testkit.Rand(10), 256, bn254))
	plan, results := s.plan(t), make([][]element, 4)
	var group sync.WaitGroup
	for i := range results {
		results[i] = slices.Clone(s.coefficients)
		group.Go(func() { plan.Forward(results[i]) })
	}
	group.Wait()
	for _, got := range results {
		testkit.Equal(t, got, s.values, "%v", s)
	}
}

func TestErrors(t *testing.T) {
	cyclic := func(p *big.Int, n int, opts ...wide.Option) error {
		_, err := wide.New[element](p, n, opts...)
		return err
	}
	modulus := func(m *big.Int) error {
		_, err := wide.NewModulus[element](m)
		return err
	}
	_, negacyclic := wide.NewNegacyclic[element](big.NewInt(17), 16)
	_, with := newPlan(t, bn254, 8).With(wide.WithRoot(big.NewInt(2)))
	for i, c := range []struct {
		got, want error
		text      string
	}{
		{cyclic(nil, 2), wide.ErrModulus, "nil"},
		{cyclic(big.NewInt(-17), 2), wide.ErrModulus, "-17"},
		{cyclic(primeNear(256, 1), 2), wide.ErrModulus, "257 bits"},
		{cyclic(big.NewInt(0), 1), wide.ErrNotPrime, "0"},
		{cyclic(big.NewInt(1), 1), wide.ErrNotPrime, "1"},
		{cyclic(big.NewInt(561), 2), wide.ErrNotPrime, "561"},
		{cyclic(bn254, 0), wide.ErrLength, "0 is not"},
		{cyclic(bn254, -4), wide.ErrLength, "-4 is not"},
		{cyclic(bn254, 12), wide.ErrLength, "12 is not"},
		{cyclic(bn254, 1<<29), wide.ErrLength, "at most 268435456"},
		{cyclic(bls12381, 2*wide.MaxLen), wide.ErrLength, "limit"},
		{negacyclic, wide.ErrLength, "at most 8"},
		{cyclic(bn254, 4, wide.WithRoot(big.NewInt(-1))), wide.ErrRoot, "order 4"},
		{cyclic(bn254, 1, wide.WithRoot(big.NewInt(-1))), wide.ErrRoot, "order 1"},
		{cyclic(bn254, 4, wide.WithRoot(nil)), wide.ErrRoot, "order 4"},
		{with, wide.ErrRoot, "order 8"},
		{cyclic(bn254, 4, wide.WithCoset(bn254)), wide.ErrCoset, "zero"},
		{cyclic(bn254, 4, wide.WithCoset(nil)), wide.ErrCoset, "zero"},
		{modulus(nil), wide.ErrModulus, "nil"},
		{modulus(big.NewInt(0)), wide.ErrEvenModulus, "0"},
		{modulus(twoTo(255)), wide.ErrEvenModulus, "odd"},
	} {
		if !errors.Is(c.got, c.want) || !strings.Contains(c.got.Error(), c.text) {
			t.Errorf("case %d: got %v, want %v with %q", i, c.got, c.want, c.text)
		}
	}
}

// Primes are remembered by their lowest word.
func TestACompositeIsNotTakenForAPrimeLikeIt(t *testing.T) {
	newPlan(t, bn254, 2)
	composite := new(big.Int).Add(bn254, twoTo(65)) // a multiple of 3
	for range 2 {
		if _, err := wide.New[element](composite, 2); !errors.Is(err, wide.ErrNotPrime) {
			t.Errorf("got %v, want %v", err, wide.ErrNotPrime)
		}
	}
}

func TestPanicsChangeNothing(t *testing.T) {
	plan, m := newPlan(t, bn254, 8), newModulus(t, bn254, dispatch.Default())
	a := extremes(testkit.Rand(11), 16, bn254)
	before := slices.Clone(a)
	var zeroPlan wide.Plan[element]
	var zeroModulus *wide.Modulus[element]
	for i, c := range []struct {
		call func()
		text string
	}{
		{func() { plan.Forward(a) }, "length 8 was given 16"},
		{func() { plan.InverseReversed(nil) }, "length 8 was given 0"},
		{func() { plan.InverseTo(a[:8], a[:7]) }, "length 8 was given 7"},
		{func() { plan.Extend(a, a[:4]) }, "length 8 was given 16"},
		{func() { plan.Extend(a[:8], a[:3]) }, "given 3 values"},
		{func() { plan.Extend(a[:8], a) }, "given 16 values"},
		{func() { plan.Extend(a[:8], nil) }, "given 0 values"},
		{func() { wide.BitReverse(a[:6]) }, "given 6 values"},
		{func() { m.Add(a, a, a[1:]) }, "16 and 15"},
		{func() { m.ToMontgomery(a[:2], a) }, "2 and 16"},
		{func() { m.FromBig(a[:2], []*big.Int{bn254, nil}) }, "nil at index 1"},
		{func() { m.ToBig(nil, a) }, "0 and 16"},
		{func() { zeroPlan.Forward(nil) }, "wide.New"},
		{func() { zeroPlan.Extend(nil, nil) }, "wide.New"},
		{func() { _, _ = zeroPlan.With() }, "wide.New"},
		{func() { zeroModulus.FromMontgomery(nil, nil) }, "wide.NewModulus"},
	} {
		if got := testkit.Panic(c.call); !strings.Contains(got, c.text) {
			t.Errorf("case %d: got the panic %q, want one with %q", i, got, c.text)
		}
		testkit.Equal(t, a, before, "case %d", i)
	}
}

func TestWarmCallsDoNotAllocate(t *testing.T) {
	plan, m := newPlan(t, bn254, 128, wide.WithCoset(big.NewInt(5))), newModulus(t, bn254, dispatch.Default())
	room := make([]element, 129)
	a, moved := room[:128], room[1:]
	testkit.NoAllocations(t, "a plan", func() {
		plan.ForwardTo(a, moved)
		plan.InverseReversed(a)
		plan.Extend(a, a[:16])
		wide.BitReverse(a)
	})
	testkit.NoAllocations(t, "a modulus", func() {
		m.Add(a, a, moved)
		m.MulMontgomery(a, a, moved)
		m.ToMontgomery(a, moved)
	})
}

func allocatedBy(f func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func TestMemory(t *testing.T) {
	if testing.Short() || testkit.RaceEnabled {
		t.Skip("it needs a long transform, and pools that keep their values")
	}
	const n, data = 1 << 14, 32 << 14
	plan, a := newPlan(t, bn254, n), make([]element, n)
	if got := allocatedBy(func() { plan.Forward(a) }); got < data || got > data*3/2 {
		t.Errorf("the first call takes %d bytes for %d of data", got, data)
	}
	runtime.GC()
	runtime.GC() // empties the pools
	got := allocatedBy(func() {
		shared, _ := plan.With(wide.WithWorkers(2))
		shared.Forward(a)
	})
	if got > data/2 {
		t.Errorf("a plan that shares its tables takes %d bytes for %d of data", got, data)
	}
	room, m := make([]element, n+2), newModulus(t, bn254, dispatch.Default())
	got = allocatedBy(func() {
		plan.ForwardTo(room[1:n+1], room[:n])
		m.MulMontgomery(room[1:n+1], room[:n], room[2:])
	})
	if got > data*3/2 {
		t.Errorf("calls on slices that overlap take %d bytes for %d of data", got, data)
	}
}
