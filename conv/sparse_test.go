package conv_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// (x^(10^18) + 1)·(x^(10^18) - 1), modulo 100.
func ExampleSparse() {
	a := []conv.Term[uint32]{{Exponent: 1e18, Coefficient: 1}, {Exponent: 0, Coefficient: 1}}
	b := []conv.Term[uint32]{{Exponent: 1e18, Coefficient: 1}, {Exponent: 0, Coefficient: 99}}
	fmt.Println(conv.Sparse(nil, a, b, 100))
	// Output: [{0 99} {2000000000000000000 1}] <nil>
}

func sparseByDefinition[T montgomery.Word](a, b []conv.Term[T], m T) (c []conv.Term[T]) {
	sums := map[uint64]T{}
	for _, x := range a {
		for _, y := range b {
			e := x.Exponent + y.Exponent
			sums[e] = testkit.AddMod(sums[e], testkit.MulMod(x.Coefficient, y.Coefficient, m), m)
		}
	}
	for _, e := range slices.Sorted(maps.Keys(sums)) {
		if sums[e] != 0 {
			c = append(c, conv.Term[T]{Exponent: e, Coefficient: sums[e]})
		}
	}
	return c
}

func mustSparse[T montgomery.Word](t *testing.T, a, b []conv.Term[T], m T, opts ...conv.Option) []conv.Term[T] {
	t.Helper()
	c, err := conv.Sparse(nil, a, b, m, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// exponentShapes draw exponents below 2^63 that lead to each of the methods.
var exponentShapes = map[string]func(r *rand.Rand) uint64{
	"scattered":       func(r *rand.Rand) uint64 { return r.Uint64() >> 1 },
	"dense":           func(r *rand.Rand) uint64 { return 1e12 + r.Uint64N(200) },
	"dense in stride": func(r *rand.Rand) uint64 { return 5 + 1e15*r.Uint64N(200) },
	"half dense":      func(r *rand.Rand) uint64 { return 1<<63 - 1 - r.Uint64N(30_000) },
	"three variables": func(r *rand.Rand) uint64 { return r.Uint64N(9)<<42 | r.Uint64N(9)<<21 | r.Uint64N(9) },
	"all scales":      func(r *rand.Rand) uint64 { return r.Uint64() >> (1 + r.IntN(63)) },
}

func randomTerms[T montgomery.Word](r *rand.Rand, n int, m T, shape string) []conv.Term[T] {
	coefficients, _ := convtest.Inputs(n, m)
	terms := make([]conv.Term[T], n)
	for i, c := range coefficients {
		terms[i] = conv.Term[T]{Exponent: exponentShapes[shape](r), Coefficient: c}
	}
	return terms
}

func TestSparse(t *testing.T) { convtest.InBothWidths(t, testSparse[uint32], testSparse[uint64]) }

func testSparse[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	r, moduli := testkit.Rand(1), testkit.Moduli[T]()
	for _, shape := range slices.Sorted(maps.Keys(exponentShapes)) {
		check := func(lenA, lenB int, m T) {
			a, b := randomTerms(r, lenA, m, shape), randomTerms(r, lenB, m, shape)
			want := sparseByDefinition(a, b, m)
			testkit.Equal(t, mustSparse(t, a, b, m, conv.WithBackend(be)), want, "%s, %d x %d mod %d", shape, lenA, lenB, m)
		}
		for i := 0; i < 100; i += convtest.Size(1, 7) {
			check(i/10, i%10, moduli[i%len(moduli)])
		}
		for _, m := range moduli[:convtest.Size(len(moduli), 2)] {
			check(1+r.IntN(50), 1+r.IntN(50), m)
		}
		check(convtest.Size(250, 50), 170, ^T(0)-T(r.IntN(2)))
		check(2, convtest.Size(10_000, 300), nttPrime)
	}
}

// (1 - y)·(1 + y + ... + y^(n-1)) = 1 - y^n, beside a far term that rules out the
// dense product.
func TestSparseCancels(t *testing.T) {
	const n, far = 10_000, 1<<62 + 1
	a := []conv.Term[uint32]{{Exponent: far, Coefficient: 1}}
	for i := range uint64(n) {
		a = append(a, conv.Term[uint32]{Exponent: 1000 * i, Coefficient: 1})
	}
	got := mustSparse(t, a, []conv.Term[uint32]{{0, 1}, {1000, 9}}, 10)
	testkit.Equal(t, got, []conv.Term[uint32]{{0, 1}, {1000 * n, 9}, {far, 1}, {far + 1000, 9}}, "a telescope")
}

// These have more pairs than could ever be listed.
func TestSparseTurnsDense(t *testing.T) {
	const stride = 1e12
	x, y := convtest.Inputs[uint32](convtest.Size(200_000, 20_000), nttPrime)
	spread := func(coefficients []uint32, first uint64) (terms []conv.Term[uint32]) {
		for i, c := range coefficients {
			if c%nttPrime != 0 {
				terms = append(terms, conv.Term[uint32]{Exponent: first + uint64(i)*stride, Coefficient: c})
			}
		}
		return terms
	}
	testkit.Equal(t, mustSparse(t, spread(x, 3), spread(y, 4), nttPrime), spread(mustMod(t, x, y, nttPrime), 7), "on a stride")
}

func TestSparseOnManyWorkersAndInPlace(t *testing.T) {
	convtest.LongEnoughToShare(t)
	r := testkit.Rand(2)
	for _, shape := range convtest.Size(slices.Sorted(maps.Keys(exponentShapes)), []string{"dense", "scattered"}) {
		a, b := randomTerms[uint32](r, convtest.Size(500, 280), 0, shape), randomTerms[uint32](r, convtest.Size(2000, 500), 0, shape)
		want := mustSparse(t, a, b, 1e9+7, conv.WithWorkers(1))
		for _, workers := range convtest.Size([]int{1, 3, 64}, []int{3}) {
			memory := slices.Grow(slices.Concat(a, b), len(want))
			got, err := conv.Sparse(memory, memory[:len(a)], memory[len(a):], 1e9+7, conv.WithWorkers(workers))
			if err != nil || &got[0] != &memory[0] {
				t.Fatalf("dst was not reused: %v", err)
			}
			testkit.Equal(t, got, want, "%s on %d workers", shape, workers)
		}
	}
}

func TestWarmSparseDoesNotAllocate(t *testing.T) {
	r := testkit.Rand(3)
	for _, shape := range slices.Sorted(maps.Keys(exponentShapes)) {
		a, b := randomTerms[uint64](r, convtest.Size(200, 20), 0, shape), randomTerms[uint64](r, convtest.Size(300, 60), 0, shape)
		dst := mustSparse(t, a, b, nttPrime)
		testkit.NoAllocations(t, shape, func() { _, _ = conv.Sparse(dst, a, b, nttPrime, conv.WithWorkers(1)) })
	}
}

func TestSparseAtItsLimits(t *testing.T) {
	type terms = []conv.Term[uint32]
	const top = math.MaxUint64
	testkit.Equal(t, mustSparse(t, terms{{top - 5, 2}, {0, 1}}, terms{{5, 3}, {0, 1}}, 7),
		terms{{0, 1}, {5, 3}, {top - 5, 2}, {top, 6}}, "the largest exponent")
	testkit.Equal(t, mustSparse(t, terms{{top, 3}, {1, 1}, {top, 4}}, terms{{1, 1}}, 7), terms{{2, 1}}, "a degree that cancels")

	dst, scattered := terms{{7, 7}}, randomTerms[uint32](testkit.Rand(4), 20_000, 0, "scattered")
	for i := range scattered {
		scattered[i].Coefficient = 1
	}
	for _, c := range []struct {
		a, b     terms
		m        uint32
		want     error
		mentions string
	}{
		{nil, nil, 0, conv.ErrModulus, "0"},
		{terms{{top - 5, 1}, {0, 1}}, terms{{0, 1}, {6, 1}}, 7, conv.ErrOverflow, "18446744073709551610 and 6"},
		{scattered, scattered, 7, conv.ErrTooLarge, "20000"},
	} {
		if got, err := conv.Sparse(dst, c.a, c.b, c.m); got != nil || !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.mentions) {
			t.Errorf("got %v, want %v mentioning %q", err, c.want, c.mentions)
		}
	}
	testkit.Equal(t, dst, terms{{7, 7}}, "dst after errors")
}

func FuzzSparse(f *testing.F) {
	f.Add(uint64(1), uint8(100), uint8(90), uint8(50), uint64(nttPrime))
	f.Add(uint64(2), uint8(40), uint8(255), uint8(1), uint64(6))
	f.Fuzz(func(t *testing.T, seed uint64, lenA, lenB, shift uint8, m uint64) {
		r, m := testkit.Rand(seed), max(m, 1)
		a, b := randomTerms(r, int(lenA), m, "scattered"), randomTerms(r, int(lenB), m, "scattered")
		for _, terms := range [][]conv.Term[uint64]{a, b} {
			for i := range terms {
				terms[i].Exponent >>= shift % 64
			}
		}
		testkit.Equal(t, mustSparse(t, a, b, m), sparseByDefinition(a, b, m), "mod %d", m)
	})
}
