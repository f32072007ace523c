package kernels_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/workers"
	"github.com/butterfly/butterfly/kernels"
	"github.com/butterfly/butterfly/montgomery"
)

// An operation is a method on three inputs, with its definition on one term.
type operation[T montgomery.Word] struct {
	name     string
	anyWords bool // the first input need not be reduced
	run      func(dst, a, b, c []T)
	want     func(a, b, c T) T
}

func operations[T montgomery.Word](k *kernels.Modulus[T]) []operation[T] {
	m, factor := k.Value(), ^T(0)-12345
	add := func(a, b T) T { return testkit.AddMod(a, b, m) }
	sub := func(a, b T) T { return testkit.SubMod(a, b, m) }
	mul := func(a, b T) T { return testkit.MulMod(a, b, m) }
	width := uint64(backend.Bits[T]())
	radix, inverse := testkit.PowMod(2, width, m), testkit.PowMod(m/2+1, width, m)
	// A butterfly works in place, so it gets copies and keeps one side.
	side := func(butterfly func(x, y, w []T), keep int) func(dst, a, b, c []T) {
		return func(dst, a, b, c []T) {
			sides := [][]T{slices.Clone(a), slices.Clone(b)}
			butterfly(sides[0], sides[1], c)
			copy(dst, sides[keep])
		}
	}
	return []operation[T]{
		{"Add", false, func(d, a, b, _ []T) { k.Add(d, a, b) }, func(a, b, _ T) T { return add(a, b) }},
		{"Sub", false, func(d, a, b, _ []T) { k.Sub(d, a, b) }, func(a, b, _ T) T { return sub(a, b) }},
		{"Neg", false, func(d, a, _, _ []T) { k.Neg(d, a) }, func(a, _, _ T) T { return sub(0, a) }},
		{"Mul", false, func(d, a, b, _ []T) { k.Mul(d, a, b) }, func(a, b, _ T) T { return mul(a, b) }},
		{"MulAdd", false, k.MulAdd, func(a, b, c T) T { return add(mul(a, b), c) }},
		{"MulMontgomery", false, func(d, a, b, _ []T) { k.MulMontgomery(d, a, b) }, func(a, b, _ T) T { return mul(mul(a, b), inverse) }},
		{"Scale", true, func(d, a, _, _ []T) { k.Scale(d, a, factor) }, func(a, _, _ T) T { return mul(a, factor) }},
		{"ScaleAdd", true, func(d, a, b, _ []T) { k.ScaleAdd(d, a, factor, b) }, func(a, b, _ T) T { return add(mul(a, factor), b) }},
		{"Reduce", true, func(d, a, _, _ []T) { k.Reduce(d, a) }, func(a, _, _ T) T { return a % m }},
		{"ToMontgomery", true, func(d, a, _, _ []T) { k.ToMontgomery(d, a) }, func(a, _, _ T) T { return mul(a, radix) }},
		{"FromMontgomery", true, func(d, a, _, _ []T) { k.FromMontgomery(d, a) }, func(a, _, _ T) T { return mul(a, inverse) }},
		{"forward x", false, side(k.ForwardButterfly, 0), func(x, y, w T) T { return add(x, mul(mul(y, w), inverse)) }},
		{"forward y", false, side(k.ForwardButterfly, 1), func(x, y, w T) T { return sub(x, mul(mul(y, w), inverse)) }},
		{"inverse x", false, side(k.InverseButterfly, 0), func(x, y, _ T) T { return add(x, y) }},
		{"inverse y", false, side(k.InverseButterfly, 1), func(x, y, w T) T { return mul(mul(sub(x, y), w), inverse) }},
	}
}

func mustNew[T montgomery.Word](t *testing.T, m T, b dispatch.Backend) *kernels.Modulus[T] {
	t.Helper()
	k, err := kernels.New(m, kernels.WithBackend(b))
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestEveryLengthAgainstGuardPages(t *testing.T) {
	testkit.InBothWidths(t, testLengths[uint32], testLengths[uint64])
}

func testLengths[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	const long = workers.Step + 70
	var fences [4]testkit.Fence[T]
	for i := range fences {
		fences[i] = testkit.NewFence[T](t, long)
	}
	r := testkit.Rand(1)
	check := func(k *kernels.Modulus[T], n int, atEnd bool) {
		m := k.Value()
		a, b, c := testkit.Extremes(r, n, m), fences[1].Place(testkit.Extremes(r, n, m), atEnd), fences[2].Place(testkit.Extremes(r, n, m), atEnd)
		var dot T
		for i := range a {
			dot = testkit.AddMod(dot, testkit.MulMod(a[i], b[i], m), m)
		}
		if got := k.Dot(fences[0].Place(a, atEnd), b); got != dot {
			t.Fatalf("Dot of %d mod %d is %d, want %d", n, m, got, dot)
		}
		words, want := testkit.Extremes[T](r, n, 0), make([]T, n)
		for _, op := range operations(k) {
			first := a
			if op.anyWords {
				first = words
			}
			dst := fences[3].Place(want, atEnd)
			for i := range want {
				want[i] = op.want(first[i], b[i], c[i])
			}
			op.run(dst, fences[0].Place(first, atEnd), b, c)
			testkit.Equal(t, dst, want, "%s of %d mod %d", op.name, n, m)
		}
	}
	// Under -short the moduli share out the lengths.
	odd := slices.DeleteFunc(testkit.Moduli[T](), func(m T) bool { return m%2 == 0 })
	for i, m := range odd {
		k := mustNew(t, m, be)
		for n := range 50 {
			if !testing.Short() || n%7 == i%7 {
				check(k, n, true)
				check(k, n, false)
			}
		}
	}
	check(mustNew[T](t, 998244353, be), long-3, true)
}

func TestDstMayOverlapTheInputs(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		const n, m = 70, 998244353
		for _, op := range operations(mustNew[uint32](t, m, be)) {
			for offset := range 5 {
				memory := testkit.Residues[uint32](testkit.Rand(2), n+4, m)
				a, b, c, dst := memory[1:][:n], memory[2:][:n], memory[3:][:n], memory[offset:][:n]
				want := make([]uint32, n)
				for i := range want {
					want[i] = op.want(a[i], b[i], c[i])
				}
				op.run(dst, a, b, c)
				testkit.Equal(t, dst, want, "%s at offset %d", op.name, offset)
			}
		}
	})
}

func TestMisuse(t *testing.T) {
	for _, m := range []uint32{0, 10} {
		if _, err := kernels.New(m); !errors.Is(err, kernels.ErrEvenModulus) {
			t.Errorf("modulus %d: got %v", m, err)
		}
	}
	k, a := mustNew[uint32](t, 17, dispatch.Default()), make([]uint32, 12)
	for want, f := range map[string]func(){
		"5 and 7": func() { k.Add(a[:5], a[:5], a[:7]) },
		"3 and 4": func() { k.Dot(a[:3], a[:4]) },
		"2 and 1": func() { k.InverseButterfly(a[:2], a[2:4], a[:1]) },
		"overlap": func() { k.ForwardButterfly(a[:4], a[3:7], a[8:]) },
	} {
		if got := testkit.Panic(f); !strings.Contains(got, want) {
			t.Errorf("got the panic %q, want one with %q", got, want)
		}
	}
}

func TestNoAllocations(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, be dispatch.Backend) {
		k, a := mustNew[uint64](t, 1<<61-1, be), make([]uint64, 300)
		testkit.NoAllocations(t, "a kernel", func() {
			k.MulAdd(a[:99], a[1:100], a[:99], a[200:299])
			k.Scale(a, a, k.Dot(a, a))
			k.ForwardButterfly(a[:99], a[100:199], a[200:299])
		})
	})
}

func TestZeroModulusNamesItsConstructor(t *testing.T) {
	m := reflect.ValueOf(new(kernels.Modulus[uint64]))
	for i := range m.NumMethod() {
		var args []reflect.Value
		for parameter := range m.Method(i).Type().Ins() {
			args = append(args, reflect.Zero(parameter))
		}
		if message := testkit.Panic(func() { m.Method(i).Call(args) }); !strings.Contains(message, "kernels.New") {
			t.Errorf("%s: got the panic %q", m.Type().Method(i).Name, message)
		}
	}
}

func Example() {
	k, _ := kernels.New[uint32](17)
	x, y, w := []uint32{1, 2}, []uint32{3, 4}, []uint32{1, 4}
	k.ToMontgomery(w, w)
	k.ForwardButterfly(x, y, w)
	fmt.Println(x, y, k.Dot(x, y))
	// Output: [4 1] [15 3] 12
}
