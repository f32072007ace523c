package conv_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// The Catalan numbers obey c[k+1] = Σ c[i]·c[k-i].
func ExampleOnline() {
	square, err := conv.NewOnline[uint32](10, 998244353)
	if err != nil {
		panic(err)
	}
	catalan := []uint32{1}
	for k := range 10 {
		catalan = append(catalan, square.Push(catalan[k], catalan[k]))
	}
	fmt.Println(catalan)
	// Output: [1 1 2 5 14 42 132 429 1430 4862 16796]
}

// A recurrence f[n] = Σ a[i]·f[n-i], over i ≥ 1, is a convolution with a[1:].
// This one counts the ways to roll a total of n with a die.
func ExampleSemiOnline() {
	a := []uint32{0, 1, 1, 1, 1, 1, 1}
	next, err := conv.NewSemiOnline(a[1:], 10, 998244353)
	if err != nil {
		panic(err)
	}
	f := []uint32{1}
	for n := range 10 {
		f = append(f, next.Push(f[n]))
	}
	fmt.Println(f)
	// Output: [1 1 2 4 8 16 32 63 125 248 492]
}

// pushBoth returns what an Online gives for a and b.
func pushBoth[T montgomery.Word](t *testing.T, a, b []T, m T, opts ...conv.Option) []T {
	o, err := conv.NewOnline(len(a), m, opts...)
	if err != nil {
		t.Fatal(err)
	}
	c := make([]T, len(a))
	for k := range c {
		c[k] = o.Push(a[k], b[k])
	}
	return c
}

// pushOne returns what a SemiOnline for b gives for a.
func pushOne[T montgomery.Word](t *testing.T, a, b []T, m T, opts ...conv.Option) []T {
	o, err := conv.NewSemiOnline(b, len(a), m, opts...)
	if err != nil {
		t.Fatal(err)
	}
	c := make([]T, len(a))
	for k := range c {
		c[k] = o.Push(a[k])
	}
	return c
}

func TestOnlineEverySmallLength(t *testing.T) {
	convtest.InBothWidths(t, testOnlineSmall[uint32], testOnlineSmall[uint64])
}

func testOnlineSmall[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	on := conv.WithBackend(be)
	for _, m := range append(testkit.Moduli[T](), nttPrime, 641) {
		a, b := convtest.Inputs(convtest.Size(600, 210), m)
		want, shortest := testkit.Convolve(a, b, m), len(a)
		if m == nttPrime {
			shortest = 0
		}
		for n := shortest; n <= len(a); n += convtest.Size(5, 15) {
			testkit.Equal(t, pushBoth(t, a[:n], b[:n], m, on), want[:n], "%d terms mod %d", n, m)
			testkit.Equal(t, pushOne(t, a[:n], b, m, on), want[:n], "%d terms mod %d, b known", n, m)
		}
	}
	a, b := convtest.Inputs[T](400, 1e9+7)
	for lenB := 0; lenB < 300; lenB += 1 + lenB/convtest.Size(40, 2) {
		want := append(testkit.Convolve(a, b[:lenB], 1e9+7), make([]T, len(a))...)
		testkit.Equal(t, pushOne(t, a, b[:lenB], 1e9+7, on), want[:len(a)], "%d known terms", lenB)
	}
}

func TestOnlineLongLengths(t *testing.T) {
	convtest.InBothWidths(t, testOnlineLong[uint32], testOnlineLong[uint64])
}

func testOnlineLong[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	on, moduli := conv.WithBackend(be), []T{nttPrime, ^T(0), 12289, 1 << 31, 1e9 + 7}
	for i, n := range []int{1025, 2048, 4097, 9000, 1 << 14, 1<<15 + 1, 70_000}[:convtest.Size(7, 2)] {
		m := moduli[i%len(moduli)]
		a, b := convtest.Inputs(n, m)
		if i%3 == 1 { // the largest sums
			a = slices.Repeat([]T{m - 1}, n)
			b = a
		}
		got := pushBoth(t, a, b, m, on)
		for _, k := range []int{n / 3, n / 2, n - 1} {
			if want := testkit.Term(a, b, k, m); got[k] != want {
				t.Fatalf("%d terms mod %d: term %d is %d, want %d", n, m, k, got[k], want)
			}
		}
		testkit.Equal(t, got, mustMod(t, a, b, m)[:n], "%d terms mod %d", n, m)
		testkit.Equal(t, pushOne(t, a, b, m, on), got, "%d terms mod %d, b known", n, m)
		testkit.Equal(t, pushOne(t, a, b[:n/7], m, on), mustMod(t, a, b[:n/7], m)[:n], "%d terms mod %d, b short", n, m)
	}
}

func TestOnlineGivesTheCatalanNumbers(t *testing.T) {
	const m = 1 << 63
	square, err := conv.NewOnline[uint64](5000, m)
	if err != nil {
		t.Fatal(err)
	}
	got, want := uint64(1), big.NewInt(1)
	for k := range convtest.Size[int64](5000, 1000) {
		got = square.Push(got, got)
		want.Div(want.Mul(want, big.NewInt(4*k+2)), big.NewInt(k+2))
		if rest := new(big.Int).Mod(want, new(big.Int).SetUint64(m)).Uint64(); got != rest {
			t.Fatalf("number %d is %d, want %d", k+1, got, rest)
		}
	}
}

func TestOnlineIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	convtest.LongEnoughToShare(t)
	// The longest blocks follow b, and the first of them ends within 2^17 terms.
	a, known := convtest.Inputs[uint64](convtest.Size(1<<19, 1<<17+100), nttPrime)
	b := append(known, make([]uint64, 1<<19-len(a))...)
	want, o := mustMod(t, a, known, nttPrime)[:len(a)], succeed(conv.NewSemiOnline(b, len(b), nttPrime, conv.WithWorkers(64)))
	for k, x := range a {
		if got := o.Push(x); got != want[k] {
			t.Fatalf("with b known, term %d is %d, want %d", k, got, want[k])
		}
	}
	if !testing.Short() { // its levels are the same
		testkit.Equal(t, pushBoth(t, a, b, nttPrime, conv.WithWorkers(64)), want, "64 workers")
	}
}

func TestOnlineAfterReset(t *testing.T) {
	const m = 1e9 + 7
	n := convtest.Size(10_000, 1000)
	a, b := convtest.Inputs[uint32](n, m)
	want, known := mustMod(t, a, b, m), slices.Clone(b)
	both, errBoth := conv.NewOnline[uint32](n, m, conv.WithWorkers(1))
	one, errOne := conv.NewSemiOnline(known, n, m, conv.WithWorkers(1))
	if err := errors.Join(errBoth, errOne); err != nil {
		t.Fatal(err)
	}
	clear(known)
	for k := range n / 3 {
		both.Push(b[k], uint32(k))
		one.Push(uint32(k))
	}
	again := func() {
		both.Reset()
		one.Reset()
		for k := range n {
			if x, y := both.Push(a[k], b[k]), one.Push(a[k]); x != want[k] || y != want[k] {
				t.Fatalf("term %d is %d and %d, want %d", k, x, y, want[k])
			}
		}
	}
	again()
	for _, push := range []func(){func() { both.Push(1, 1) }, func() { one.Push(1) }} {
		if message := testkit.Panic(push); !strings.Contains(message, fmt.Sprint(n+1)) || !strings.Contains(message, fmt.Sprint(n)) {
			t.Errorf("a push too many gave %q", message)
		}
	}
	testkit.NoAllocations(t, "an online convolution", again)
}

func TestOnlineRefusesBadParameters(t *testing.T) {
	for _, c := range []struct {
		n    int
		m    uint32
		want error
	}{{5, 0, conv.ErrModulus}, {-1, 7, conv.ErrLength}, {conv.MaxLen/2 + 1, 7, conv.ErrTooLarge}} {
		both, errBoth := conv.NewOnline(c.n, c.m)
		one, errOne := conv.NewSemiOnline(nil, c.n, c.m)
		if both != nil || one != nil || !errors.Is(errBoth, c.want) || !errors.Is(errOne, c.want) {
			t.Errorf("%d terms mod %d: got %v and %v, want %v", c.n, c.m, errBoth, errOne, c.want)
		}
	}
}
