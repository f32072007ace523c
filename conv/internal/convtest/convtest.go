// Package convtest holds what the tests of conv and its subpackages share, above
// all the rules that every convolution of equal lengths follows.
package convtest

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// Func is a convolution under test.
type Func[T montgomery.Word] func(dst, a, b []T, m T, opts ...conv.Option) ([]T, error)

// Unary makes a Func, which ignores b, of a transform.
func Unary[T montgomery.Word](f func(dst, a []T, m T, opts ...conv.Option) ([]T, error)) Func[T] {
	return func(dst, a, _ []T, m T, opts ...conv.Option) ([]T, error) { return f(dst, a, m, opts...) }
}

// Must calls f with a dst full of junk, and stops the test on an error.
func (f Func[T]) Must(t *testing.T, a, b []T, m T, opts ...conv.Option) []T {
	t.Helper()
	c, err := f(slices.Repeat([]T{^T(0)}, len(a)), a, b, m, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// DoubleLoop adds each a[i]·b[j] to the term that index names, if there is one.
func DoubleLoop[T montgomery.Word](a, b []T, m T, index func(i, j int) int) []T {
	c := make([]T, len(a))
	for i, x := range a {
		for j, y := range b {
			if k := index(i, j); 0 <= k && k < len(c) {
				c[k] = testkit.AddMod(c[k], testkit.MulMod(x, y, m), m)
			}
		}
	}
	return c
}

// Size returns full, or short under -short.
func Size[V any](full, short V) V {
	if testing.Short() {
		return short
	}
	return full
}

// LongEnoughToShare marks a test of Go code that only long inputs share among
// goroutines. That is the same on every CPU, so of the runs with -short, only the one
// under the race detector has it.
func LongEnoughToShare(t *testing.T) {
	t.Helper()
	if testing.Short() && !testkit.RaceEnabled {
		t.Skip("-short shares long inputs only under the race detector")
	}
}

// Backends returns all that can run, or under -short the default. Each is the
// default in one of the emulated runs.
func Backends() []dispatch.Backend {
	return Size(dispatch.Backends(), []dispatch.Backend{dispatch.Default()})
}

// EachBackend is testkit.EachBackend for those.
func EachBackend(t *testing.T, test func(*testing.T, dispatch.Backend)) {
	t.Helper()
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		if !slices.Contains(Backends(), b) {
			t.Skip("-short runs only the default back end")
		}
		test(t, b)
	})
}

// InBothWidths is testkit.InBothWidths for those.
func InBothWidths(t *testing.T, narrow, wide func(*testing.T, dispatch.Backend)) {
	t.Run("32", func(t *testing.T) { EachBackend(t, narrow) })
	t.Run("64", func(t *testing.T) { EachBackend(t, wide) })
}

// Inputs returns inputs of n terms: any words, and residues near the edges.
func Inputs[T montgomery.Word](n int, m T) (a, b []T) {
	r := testkit.Rand(uint64(n) + uint64(m))
	a, b = testkit.Residues[T](r, n, 0), testkit.Extremes(r, n, m)
	if r.IntN(2) == 0 {
		return b, a
	}
	return a, b
}

// prime is a modulus that suits every function.
const prime = 1e9 + 7

// Aliasing tests every way for dst and inputs of n terms to share memory.
func Aliasing(t *testing.T, f Func[uint32], n int) {
	t.Helper()
	values := testkit.Residues[uint32](testkit.Rand(1), 3*n+3, 0)
	places := []int{0, 1, n + 1, 2*n + 3}[:Size(4, 3)]
	for _, atA := range places {
		for _, atB := range places {
			want := f.Must(t, slices.Clone(values[atA:][:n]), slices.Clone(values[atB:][:n]), prime)
			for _, atDst := range places {
				memory := slices.Clone(values)
				got, err := f(memory[atDst:atDst], memory[atA:][:n], memory[atB:][:n], prime)
				if err != nil || &got[0] != &memory[atDst] {
					t.Fatalf("dst was not reused: %v", err)
				}
				testkit.Equal(t, got, want, "dst, a and b at %d, %d and %d", atDst, atA, atB)
				copy(got, values[atDst:])
				testkit.Equal(t, memory, values, "outside dst")
			}
		}
	}
}

// Workers tests that n terms come out the same on any number of goroutines, and
// that none of those outlives the call.
func Workers(t *testing.T, f Func[uint32], n int) {
	t.Helper()
	LongEnoughToShare(t)
	r := testkit.Rand(2)
	a, b := testkit.Residues[uint32](r, n, 0), testkit.Residues[uint32](r, n, 0)
	want, before := f.Must(t, a, b, prime, conv.WithWorkers(1)), runtime.NumGoroutine()
	for _, workers := range Size([]int{3, 64}, []int{3}) {
		testkit.Equal(t, f.Must(t, a, b, prime, conv.WithWorkers(workers)), want, "%d workers", workers)
	}
	for tries := 0; runtime.NumGoroutine() > before; tries++ { // one that is done may still be exiting
		if runtime.GC(); tries == 1000 {
			t.Fatalf("%d goroutines are left", runtime.NumGoroutine()-before)
		}
	}
}

// NoAllocations tests warm calls on n terms, into a dst apart and in place.
func NoAllocations(t *testing.T, f Func[uint32], n int) {
	t.Helper()
	r, serial := testkit.Rand(3), []conv.Option{conv.WithWorkers(1)}
	a, b, dst := testkit.Residues[uint32](r, n, 0), testkit.Residues[uint32](r, n, 0), make([]uint32, n)
	testkit.NoAllocations(t, "the call", func() {
		for _, x := range [2][]uint32{a, dst} {
			if _, err := f(dst, x, b, prime, serial...); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// Refuses tests that a call gives an error that mentions a text, and leaves dst alone.
func Refuses(t *testing.T, f Func[uint32], a, b []uint32, m uint32, want error, mentions string) {
	t.Helper()
	dst := slices.Repeat([]uint32{7}, 100)
	if got, err := f(dst, a, b, m); got != nil || !errors.Is(err, want) || !strings.Contains(err.Error(), mentions) {
		t.Errorf("got %d terms and %v, want %v mentioning %q", len(got), err, want, mentions)
	}
	testkit.Equal(t, dst, slices.Repeat([]uint32{7}, 100), "dst after an error")
}

// Unreadable returns a long slice that faults if it is touched.
func Unreadable(t *testing.T, n int) []uint32 { return WithUnreadable(t, []uint32{0}, n)[1:] }

// WithUnreadable returns a copy of start, followed by n such terms.
func WithUnreadable[E any](t *testing.T, start []E, n int) []E {
	if testkit.RaceEnabled {
		t.Skip("the race detector checks slices against their allocations")
	}
	// Not by unsafe.Slice, which refuses to pass the end of a 32-bit address space.
	header := struct {
		first            *E
		length, capacity int
	}{&testkit.NewFence[E](t, len(start)).Place(start, true)[0], len(start) + n, len(start) + n}
	return *(*[]E)(unsafe.Pointer(&header))
}
