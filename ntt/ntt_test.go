package ntt_test

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
	"github.com/butterfly/butterfly/ntt"
)

func reverse(i, n int) int { return int(bits.Reverse(uint(i)) >> 1 >> bits.LeadingZeros(uint(n))) }

func mustPlan[T montgomery.Word](t *testing.T, p T, n int, negacyclic bool, opts ...ntt.Option) *ntt.Plan[T] {
	t.Helper()
	build := ntt.New[T]
	if negacyclic {
		build = ntt.NewNegacyclic[T]
	}
	plan, err := build(p, n, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// checkPlan compares Forward with the definition, at every term of a short
// transform and at a few of a long one, and checks that Inverse undoes it.
func checkPlan[T montgomery.Word](t *testing.T, plan *ntt.Plan[T], negacyclic bool, a []T) {
	t.Helper()
	n, p, w := plan.Len(), plan.Modulus(), plan.Root()
	got := slices.Clone(a)
	plan.Forward(got)
	stride := 1
	if n > 64 {
		stride = n/5 + 1
	}
	for i := n - 1; i >= 0; i -= stride {
		exponent := uint64(reverse(i, n))
		if negacyclic {
			exponent = 2*exponent + 1
		}
		if want := testkit.Evaluate(a, testkit.PowMod(w, exponent, p), p); got[i] != want {
			t.Fatalf("length %d mod %d, negacyclic %v: term %d is %d, want %d", n, p, negacyclic, i, got[i], want)
		}
	}
	if slices.Max(got) >= p {
		t.Fatalf("length %d mod %d: a term is not reduced", n, p)
	}
	plan.Inverse(got)
	testkit.Equal(t, got, a, "round trip of length %d mod %d, negacyclic %v", n, p, negacyclic)
}

func TestPlansAgainstTheDefinition(t *testing.T) {
	testkit.InBothWidths(t, testPlans[uint32], testPlans[uint64])
}

func testPlans[T montgomery.Word](t *testing.T, b dispatch.Backend) {
	r, longest := testkit.Rand(1), 1<<15
	if testing.Short() {
		longest = 1 << 11
	}
	for _, p := range slices.Concat(testkit.Primes[T](1<<16), []T{2, 3, 17, 641, 12289, 8380417}) {
		for n := 1; n <= longest && (p-1)%T(n) == 0; n *= 2 {
			for _, negacyclic := range []bool{false, true} {
				if negacyclic && (p-1)%T(2*n) != 0 {
					continue
				}
				plan := mustPlan(t, p, n, negacyclic, ntt.WithBackend(b))
				checkPlan(t, plan, negacyclic, testkit.Extremes(r, n, p))
				checkPlan(t, plan, negacyclic, slices.Repeat([]T{p - 1}, n))
			}
		}
	}
}

func TestTransformsOfWords(t *testing.T) {
	testkit.InBothWidths(t, testWords[uint32], testWords[uint64])
}

func testWords[T montgomery.Word](t *testing.T, b dispatch.Backend) {
	r, lengths := testkit.Rand(6), []int{1, 2, 8, 16, 32, 64, 128, 1 << 14}
	if testing.Short() {
		lengths = []int{2, 16, 128}
	}
	for _, p := range testkit.Primes[T](1 << 15) {
		for i, n := range lengths {
			plan := mustPlan(t, p, n, (i+int(p>>15))%2 == 0, ntt.WithBackend(b))
			words, residues := testkit.Extremes[T](r, n, 0), make([]T, n)
			for i, x := range words {
				residues[i] = x % p
			}
			for name, f := range map[string][2]func(dst, src []T){
				"ForwardWords": {plan.ForwardWords, plan.ForwardTo}, "InverseWords": {plan.InverseWords, plan.InverseTo},
			} {
				want, got, src := make([]T, n), make([]T, n), slices.Clone(words)
				f[1](want, residues)
				f[0](got, src)
				testkit.Equal(t, got, want, "%s of %d mod %d", name, n, p)
				testkit.Equal(t, src, words, "the source of %s", name)
				f[0](src, src)
				testkit.Equal(t, src, want, "%s of %d mod %d in place", name, n, p)
			}
		}
	}
}

func TestZeroPlanNamesItsConstructor(t *testing.T) {
	var p ntt.Plan[uint64]
	for i, call := range []func(){
		func() { p.Len() }, func() { p.Modulus() }, func() { p.Root() }, func() { p.Forward(nil) },
		func() { p.InverseWords(nil, []uint64{1}) }, func() { p.ForwardBatch(nil) },
		func() { p.ForwardReversed(nil) }, func() { p.Extend(nil, nil) }, func() { _, _ = p.With() },
	} {
		if message := testkit.Panic(call); !strings.Contains(message, "ntt.New") {
			t.Errorf("call %d: got the panic %q", i, message)
		}
	}
}

// Stored spectra depend on these, so they must never change.
func TestDefaultRoots(t *testing.T) {
	for p, generator := range map[uint64]uint64{12289: 11, 998244353: 3, 2013265921: 31, 2130706433: 3, 1<<64 - 1<<32 + 1: 7} {
		want := testkit.PowMod(generator, (p-1)/512, p)
		if got := mustPlan(t, p, 512, false).Root(); got != want {
			t.Errorf("cyclic root mod %d is %d, want %d", p, got, want)
		}
		if got := mustPlan(t, p, 256, true).Root(); got != want {
			t.Errorf("negacyclic root mod %d is %d, want %d", p, got, want)
		}
	}
}

// FIPS 204 defines its transform as w(ζ^(2·BitRev8(i)+1)) with ζ = 1753.
func TestFIPS204(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const q, zeta = 8380417, 1753
		a := testkit.Residues[uint32](testkit.Rand(2), 256, q)
		want := make([]uint32, 256)
		for i := range want {
			want[i] = testkit.Evaluate(a, testkit.PowMod[uint32](zeta, 2*uint64(bits.Reverse8(uint8(i)))+1, q), q)
		}
		mustPlan[uint32](t, q, 256, true, ntt.WithRoot(zeta), ntt.WithBackend(b)).Forward(a)
		testkit.Equal(t, a, want, "ML-DSA transform")
	})
}

func TestOutOfPlaceWithAnyOverlap(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const p = 998244353
		for _, n := range []int{1, 4, 64, 1 << 14} {
			plan := mustPlan[uint64](t, p, n, true, ntt.WithBackend(b))
			a := testkit.Residues[uint64](testkit.Rand(3), n, p)
			checkPlan(t, plan, true, a)
			spectrum := slices.Clone(a)
			plan.Forward(spectrum)
			for _, offset := range []int{1, n} {
				memory := slices.Concat(a, a)
				plan.ForwardTo(memory[offset:][:n], memory[:n])
				testkit.Equal(t, memory[offset:][:n], spectrum, "ForwardTo of %d at offset %d", n, offset)
				testkit.Equal(t, memory[:offset], a[:offset], "the source")
				plan.InverseTo(memory[:n], memory[offset:][:n])
				testkit.Equal(t, memory[:n], a, "InverseTo of %d at offset %d", n, offset)
			}
		}
	})
}

func TestWorkersAndBatches(t *testing.T) {
	const p = 2013265921
	r := testkit.Rand(4)
	for _, c := range [][2]int{{1 << 18, 1}, {1 << 10, 300}, {2, 3}} {
		serial, parallel := mustPlan[uint32](t, p, c[0], false), mustPlan[uint32](t, p, c[0], false, ntt.WithWorkers(64))
		all := testkit.Residues[uint32](r, c[0]*c[1], p)
		checkPlan(t, serial, false, all[:c[0]])
		got, want := slices.Clone(all), slices.Clone(all)
		for a := range slices.Chunk(want, c[0]) {
			serial.Forward(a)
		}
		batch := slices.Collect(slices.Chunk(got, c[0]))
		parallel.ForwardBatch(batch)
		testkit.Equal(t, got, want, "batch %v", c)
		parallel.InverseBatch(batch)
		testkit.Equal(t, got, all, "inverse of batch %v", c)
	}
}

func TestBatchesOfShortTransforms(t *testing.T) {
	testkit.InBothWidths(t, testShortBatches[uint32], testShortBatches[uint64])
}

func testShortBatches[T montgomery.Word](t *testing.T, b dispatch.Backend) {
	r := testkit.Rand(7)
	for _, p := range testkit.Primes[T](1 << 9) {
		for n := 1; n <= 256; n *= 2 {
			plan := mustPlan(t, p, n, r.IntN(2) == 0, ntt.WithBackend(b))
			all := testkit.Extremes(r, n*(3+r.IntN(18)), p)
			got, want := slices.Clone(all), slices.Clone(all)
			for a := range slices.Chunk(want, n) {
				plan.Forward(a)
			}
			batch := slices.Collect(slices.Chunk(got, n))
			slices.Reverse(batch)
			plan.ForwardBatch(batch)
			testkit.Equal(t, got, want, "%d transforms of %d mod %d", len(batch), n, p)
			plan.InverseBatch(batch)
			testkit.Equal(t, got, all, "%d inverses of %d mod %d", len(batch), n, p)
		}
	}
}

func TestSmallPrimeInWideWordsOnManyGoroutines(t *testing.T) {
	const p, n = 998244353, 1 << 17
	checkPlan(t, mustPlan[uint64](t, p, n, true, ntt.WithWorkers(3)), true, testkit.Residues[uint64](testkit.Rand(8), n, p))
}

func TestPlansStayWithinTheirSliceAndDoNotAllocate(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		fence := testkit.NewFence[uint64](t, 1<<13)
		for _, n := range []int{2, 16, 1 << 13} {
			plan := mustPlan[uint64](t, 998244353, n, false, ntt.WithBackend(b))
			for _, atEnd := range []bool{false, true} {
				unreduced := fence.Place(testkit.Residues[uint64](testkit.Rand(5), n, 0), atEnd)
				testkit.NoAllocations(t, "a transform", func() {
					plan.Forward(unreduced)
					plan.Inverse(unreduced)
				})
			}
		}
	})
}

func TestBadPlans(t *testing.T) {
	fail := func(_ *ntt.Plan[uint64], err error) error { return err }
	for _, c := range []struct {
		got, want error
		mentions  string
	}{
		{fail(ntt.New[uint64](0, 1)), ntt.ErrNotPrime, "0"},
		{fail(ntt.New[uint64](1<<32+1, 4)), ntt.ErrNotPrime, "4294967297"},
		{fail(ntt.New[uint64](17, 0)), ntt.ErrLength, "power of two"},
		{fail(ntt.New[uint64](17, -4)), ntt.ErrLength, "-4"},
		{fail(ntt.New[uint64](13, 3)), ntt.ErrLength, "power of two"},
		{fail(ntt.New[uint64](17, 32)), ntt.ErrLength, "at most 16"},
		{fail(ntt.NewNegacyclic[uint64](17, 16)), ntt.ErrLength, "at most 8"},
		{fail(ntt.NewNegacyclic[uint64](2, 1)), ntt.ErrLength, "at most 0"},
		{fail(ntt.New[uint64](1<<64-1<<32+1, 1<<30)), ntt.ErrLength, "limit"},
		{fail(ntt.New[uint64](17, 8, ntt.WithRoot(4))), ntt.ErrRoot, "order 8"},
		{fail(ntt.New[uint64](17, 1, ntt.WithRoot(0))), ntt.ErrRoot, "order 1"},
		{fail(ntt.NewNegacyclic[uint64](17, 4, ntt.WithRoot(4))), ntt.ErrRoot, "order 8"},
	} {
		if !errors.Is(c.got, c.want) || !strings.Contains(c.got.Error(), c.mentions) {
			t.Errorf("got %v, want %v mentioning %q", c.got, c.want, c.mentions)
		}
	}
	message := testkit.Panic(func() { mustPlan[uint32](t, 17, 16, false).Forward(make([]uint32, 8)) })
	if !strings.Contains(message, "16") || !strings.Contains(message, "8") {
		t.Errorf("the panic %q lacks a length", message)
	}
}

func TestBitReverse(t *testing.T) {
	for n := 1; n <= 1<<13; n *= 2 {
		got, want := make([]uint32, n), make([]uint32, n)
		for i := range n {
			got[i], want[i] = uint32(i), uint32(reverse(i, n))
		}
		ntt.BitReverse(got)
		testkit.Equal(t, got, want, "length %d", n)
	}
	ntt.BitReverse([]uint64{})
	if message := testkit.Panic(func() { ntt.BitReverse(make([]uint64, 6)) }); !strings.Contains(message, "6") {
		t.Errorf("got the panic %q for 6 values", message)
	}
}

func Example() {
	plan, _ := ntt.New[uint32](17, 4)
	a := []uint32{1, 2, 0, 0} // 1 + 2x
	plan.Forward(a)
	ntt.BitReverse(a)
	fmt.Println("at the powers of", plan.Root(), "it is", a)
	// Output: at the powers of 13 it is [3 10 16 9]
}

func ExamplePlan_ForwardWords() {
	plan, _ := ntt.New[uint64](17, 4)
	a := []uint64{18, 2 + 17<<40, 17, 0} // 1 + 2x
	plan.ForwardWords(a, a)
	fmt.Println(a)
	// Output: [3 16 10 9]
}

func ExampleWithRoot() {
	mldsa, _ := ntt.NewNegacyclic[uint32](8380417, 256, ntt.WithRoot(1753))
	x := make([]uint32, 256)
	x[1] = 1
	mldsa.Forward(x)
	fmt.Println(x[:2])
	// Output: [1753 8378664]
}
