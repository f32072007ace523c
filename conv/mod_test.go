package conv_test

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

const nttPrime = 998244353

func mustMod[T montgomery.Word](t *testing.T, a, b []T, m T, opts ...conv.Option) []T {
	t.Helper()
	c, err := conv.Mod(nil, a, b, m, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// checkProduct compares a short product with the definition. Of a long one it
// compares some terms, and its value at a point, which depends on them all.
func checkProduct[T montgomery.Word](t *testing.T, got, a, b []T, m T) {
	t.Helper()
	if len(a) < 100 || len(b) < 100 {
		testkit.Equal(t, got, testkit.Convolve(a, b, m), "%d x %d mod %d", len(a), len(b), m)
		return
	}
	if len(got) != len(a)+len(b)-1 || slices.Max(got) >= m {
		t.Fatalf("%d x %d mod %d: %d terms up to %d", len(a), len(b), m, len(got), slices.Max(got))
	}
	for _, k := range []int{0, 1, len(a) - 1, len(b) - 1, len(got) / 2, len(got) - 1} {
		if want := testkit.Term(a, b, k, m); got[k] != want {
			t.Fatalf("%d x %d mod %d: term %d is %d, want %d", len(a), len(b), m, k, got[k], want)
		}
	}
	const point = 1234567891 // a prime, so a unit modulo all the moduli
	if testkit.Evaluate(got, point, m) != testkit.MulMod(testkit.Evaluate(a, point, m), testkit.Evaluate(b, point, m), m) {
		t.Fatalf("%d x %d mod %d: wrong value at a point", len(a), len(b), m)
	}
}

func TestModEverySmallLength(t *testing.T) {
	convtest.InBothWidths(t, testModSmall[uint32], testModSmall[uint64])
}

func testModSmall[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	r, longest, step := testkit.Rand(1), convtest.Size(70, 36), convtest.Size(1, 5)
	for _, m := range []T{nttPrime, ^T(0) - 1} {
		for lenA := range longest {
			for lenB := lenA % step; lenB < longest; lenB += step {
				a, b := testkit.Residues[T](r, lenA, 0), testkit.Residues[T](r, lenB, 0)
				checkProduct(t, mustMod(t, a, b, m, conv.WithBackend(be)), a, b, m)
				if lenA+lenB < 28 { // without options, and with sums that fit a word or just fail to
					checkProduct(t, mustMod(t, a, b, m), a, b, m)
					for _, limit := range []T{1 << 30, 1 << 31} {
						a, b = testkit.Extremes(r, lenA, limit), testkit.Extremes(r, lenB, limit)
						checkProduct(t, mustMod(t, a, b, m), a, b, m)
					}
				}
			}
		}
	}
}

func TestModEveryClassOfModulus(t *testing.T) {
	convtest.InBothWidths(t, testModModuli[uint32], testModModuli[uint64])
}

func testModModuli[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	r := testkit.Rand(2)
	shapes := [][2]int{{3, 4}, {19, 19}, {61, 61}, {3, 1500}, {300, 13}, {130, 127}, {1234, 2345}, {150, 5000}}
	for i, m := range slices.Concat(testkit.Moduli[T](), testkit.Primes[T](1<<12), []T{641}) {
		if testing.Short() {
			shapes = [][2]int{{3, 4}, {19, 19}, {130, 127}, [][2]int{{3, 1100}, {300, 13}, {300, 500}}[i%3]}
		}
		for _, shape := range shapes {
			a, b := testkit.Extremes[T](r, shape[0], 0), testkit.Extremes(r, shape[1], m)
			checkProduct(t, mustMod(t, a, b, m, conv.WithBackend(be)), a, b, m)
			checkRuns(t, shape[0], shape[1], m-1, m, conv.WithBackend(be))
		}
	}
}

// checkRuns multiplies two runs of 1 or of m-1, whose terms count their products.
func checkRuns[T montgomery.Word](t *testing.T, lenA, lenB int, value, m T, opts ...conv.Option) {
	t.Helper()
	got := mustMod(t, slices.Repeat([]T{value}, lenA), slices.Repeat([]T{value}, lenB), m, opts...)
	if len(got) != lenA+lenB-1 {
		t.Fatalf("runs of %d and %d mod %d: %d terms", lenA, lenB, m, len(got))
	}
	for k, x := range got {
		if want := T(min(k+1, lenA, lenB, len(got)-k)) % m; x != want {
			t.Fatalf("runs of %d and %d mod %d: term %d is %d, want %d", lenA, lenB, m, k, x, want)
		}
	}
}

// Lengths between powers of two reach every split into parts and into blocks.
func TestModLongLengths(t *testing.T) {
	convtest.InBothWidths(t, testModLong[uint32], testModLong[uint64])
}

func testModLong[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	r, rounds := testkit.Rand(3), 120
	if testing.Short() {
		rounds = 7
	}
	moduli := []T{nttPrime, 1e9 + 7, 12289, ^T(0)}
	for round := range rounds {
		m, lenA := moduli[round%len(moduli)], 100+r.IntN(1<<(8+round%8))
		lenB := []int{lenA, 100 + r.IntN(lenA), 100 + r.IntN(lenA/20)}[round%3]
		a, b := testkit.Residues[T](r, lenA, 0), testkit.Residues[T](r, lenB, 0)
		if round%6 == 0 {
			b = a
		}
		checkProduct(t, mustMod(t, a, b, m, conv.WithBackend(be)), a, b, m)
	}
	half := convtest.Size(1<<13, 1<<10)
	for _, n := range []int{half, half + 1, half + 2} {
		checkRuns(t, n, n, nttPrime-1, T(nttPrime), conv.WithBackend(be))
	}
}

func TestModKnownCases(t *testing.T) {
	convtest.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		on := conv.WithBackend(be)
		const top = 1<<32 - 5
		for _, c := range []struct {
			a, b, want []uint32
			m          uint32
		}{
			{[]uint32{top - 1}, []uint32{top - 1, 2}, []uint32{1, top - 2}, top},
			{[]uint32{1852004666}, []uint32{1852004666}, []uint32{364272609}, 2145390593},
			{[]uint32{1}, []uint32{32}, []uint32{9}, 23},
			{[]uint32{5, 6}, []uint32{7}, []uint32{0, 0}, 1},
			{nil, []uint32{7}, nil, 23},
		} {
			testkit.Equal(t, mustMod(t, c.a, c.b, c.m, on), c.want, "%v x %v mod %d", c.a, c.b, c.m)
		}
		checkRuns[uint32](t, 61, 61, 1, 641, on)
		long, one := testkit.Residues[uint32](testkit.Rand(4), convtest.Size(1<<19, 5000), 0), []uint32{12345}
		want := testkit.Convolve(long, one, nttPrime)
		testkit.Equal(t, mustMod(t, long, one, nttPrime, on), want, "long x 1")
		testkit.Equal(t, mustMod(t, one, long, nttPrime, on), want, "1 x long")
	})
}

func TestModPastTheLongestTransform(t *testing.T) {
	if testing.Short() || bits.UintSize == 32 {
		t.Skip("takes most of a gigabyte")
	}
	checkRuns[uint32](t, 1<<23, 1<<23, 1, nttPrime)
	checkRuns[uint32](t, 1<<24, 1<<24, nttPrime-1, nttPrime)
	convtest.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		checkRuns[uint32](t, 1<<17, 1<<17+5, 12288, 12289, conv.WithBackend(be))
	})
}

func TestModIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	convtest.LongEnoughToShare(t)
	r := testkit.Rand(5)
	shapes := [][2]int{{170_000, 160_000}, {400_000, 300}, {400_000, 9}, {1 << 18, 1 << 18}, {1 << 21, 1 << 21}}
	if testing.Short() {
		shapes = [][2]int{{100_000, 99_000}, {200_000, 300}, {200_000, 9}}
	}
	for i, shape := range shapes {
		m := []uint32{1e9 + 7, nttPrime}[min(i, 1)]
		a, b := testkit.Residues(r, shape[0], m), testkit.Residues(r, shape[1], m)
		want := mustMod(t, a, b, m, conv.WithWorkers(1))
		checkProduct(t, want, a, b, m)
		for _, workers := range convtest.Size([]int{2, 3, 64}, []int{3}) {
			testkit.Equal(t, mustMod(t, a, b, m, conv.WithWorkers(workers)), want, "%v on %d workers", shape, workers)
		}
	}
}

func TestModModesAndCorrelation(t *testing.T) {
	r := testkit.Rand(6)
	for _, shape := range [][2]int{{1, 2}, {5, 4}, {4, 5}, {3, 8}, {200, 90}, {90, 201}} {
		lenA, lenB := shape[0], shape[1]
		a, b := testkit.Residues[uint32](r, lenA, 0), testkit.Residues[uint32](r, lenB, 0)
		backward := slices.Clone(b)
		slices.Reverse(backward)
		full := testkit.Convolve(a, b, nttPrime)
		for mode, want := range map[conv.Mode][]uint32{
			conv.Full:  full,
			conv.Same:  full[(len(full)-lenA)/2:][:lenA],
			conv.Valid: full[min(lenA, lenB)-1 : max(lenA, lenB)],
		} {
			testkit.Equal(t, mustMod(t, a, b, nttPrime, conv.WithMode(mode)), want, "%v in mode %d", shape, mode)
			testkit.Equal(t, mustMod(t, a, backward, nttPrime, conv.WithMode(mode), conv.Correlate()), want, "correlating %v in mode %d", shape, mode)
		}
	}
}

func TestModWithDstOverlappingTheInputs(t *testing.T) {
	for _, shape := range [][2]int{{3, 3}, {40, 7}, {100, 100}, {5000, 100}, {5000, 4500}}[:convtest.Size(5, 3)] {
		lenA, lenB := shape[0], shape[1]
		for _, m := range []uint32{nttPrime, 1e9 + 7} {
			for _, start := range []int{0, 1, lenA, lenA + lenB - 1} {
				memory := testkit.Residues[uint32](testkit.Rand(7), 2*(lenA+lenB), 0)
				a, b := memory[:lenA], memory[lenA:lenA+lenB]
				savedA, savedB := slices.Clone(a), slices.Clone(b)
				got, err := conv.Mod(memory[start:start], a, b, m)
				if err != nil || &got[0] != &memory[start] {
					t.Fatalf("dst was not reused: %v", err)
				}
				checkProduct(t, got, savedA, savedB, m)
			}
		}
	}
}

// unreadable returns a long slice that faults if it is touched.
func unreadable[E any](t *testing.T, n int) []E {
	return convtest.WithUnreadable(t, make([]E, 1), n)[1:]
}

func TestBadCallsAreRefusedAtOnce(t *testing.T) {
	dst, a := []uint64{7, 7, 7, 7}, []uint64{1, 2}
	huge, signed := unreadable[uint64](t, conv.MaxLen), unreadable[int64](t, conv.MaxLen)
	fail := func(_ []uint64, err error) error { return err }
	_, prepareErr := conv.Prepare(a, 5, -1)
	_, signedErr := conv.Int64(nil, signed, []int64{1, 2})
	for i, c := range []struct {
		got, want error
		mentions  string
	}{
		{fail(conv.Mod(dst, a, a, 0)), conv.ErrModulus, "conv.Wrap"},
		{fail(conv.Mod(dst, nil, nil, 0)), conv.ErrModulus, "0"},
		{fail(conv.Cyclic(dst, a, a, 0)), conv.ErrModulus, "0"},
		{fail(conv.Negacyclic(dst, a, a[:1], 5)), conv.ErrLength, "2 and 1"},
		{fail(conv.Mod(dst, a, a, 5, conv.WithMode(9))), conv.ErrMode, "9"},
		{fail(conv.Mod(dst, huge, a, 5)), conv.ErrTooLarge, fmt.Sprint(conv.MaxLen)},
		{fail(conv.Wrap(dst, a, huge)), conv.ErrTooLarge, "blocks"},
		{fail(conv.Cyclic(dst, huge, huge, 5)), conv.ErrTooLarge, fmt.Sprint("at most ", conv.MaxLen/2)},
		{signedErr, conv.ErrTooLarge, "blocks"},
		{prepareErr, conv.ErrLength, "-1"},
	} {
		if !errors.Is(c.got, c.want) || !strings.Contains(c.got.Error(), c.mentions) {
			t.Errorf("case %d: got %v, want %v mentioning %q", i, c.got, c.want, c.mentions)
		}
	}
	testkit.Equal(t, dst, []uint64{7, 7, 7, 7}, "dst after errors")
}

func FuzzMod(f *testing.F) {
	f.Add(uint64(1), uint16(3), uint16(4), uint64(1e9+7))
	f.Add(uint64(2), uint16(300), uint16(260), uint64(1<<64-1))
	f.Add(uint64(3), uint16(1000), uint16(70), uint64(nttPrime))
	f.Fuzz(func(t *testing.T, seed uint64, lenA, lenB uint16, m uint64) {
		fuzzMod(t, seed, int(lenA%3000), int(lenB%3000), max(m, 1))
		fuzzMod(t, seed, int(lenA%3000), int(lenB%3000), max(uint32(m), 1))
	})
}

func fuzzMod[T montgomery.Word](t *testing.T, seed uint64, lenA, lenB int, m T) {
	r := testkit.Rand(seed)
	a, b := testkit.Extremes(r, lenA, m*T(seed%2)), testkit.Extremes(r, lenB, m)
	want := reduceAll(bigProduct(a, b), m)
	for _, be := range convtest.Backends() {
		testkit.Equal(t, mustMod(t, a, b, m, conv.WithBackend(be)), want, "%d x %d mod %d on %v", lenA, lenB, m, be)
	}
}
