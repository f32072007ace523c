package bitwise_test

import (
	"math/bits"
	"runtime"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/bitwise"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// A function is one of the package's, with its definition.
type function[T montgomery.Word] struct {
	name     string
	call     convtest.Func[T]
	needsOdd bool
	// A convolution has index, the term that a[i]·b[j] goes to. A transform has
	// entry, the sign of a[i] in term k.
	index, entry func(i, j int) int
}

func sign(set int) int { return 1 - 2*(bits.OnesCount(uint(set))%2) }

func isSubset(i, k int) int { return 1 - min(i&^k, 1) }

func disjointUnion(i, j int) int {
	if i&j != 0 {
		return -1
	}
	return i | j
}

func functions[T montgomery.Word]() []function[T] {
	walsh := func(i, k int) int { return sign(i & k) }
	return []function[T]{
		{name: "Xor", call: bitwise.Xor[T], needsOdd: true, index: func(i, j int) int { return i ^ j }},
		{name: "And", call: bitwise.And[T], index: func(i, j int) int { return i & j }},
		{name: "Or", call: bitwise.Or[T], index: func(i, j int) int { return i | j }},
		{name: "Subset", call: bitwise.Subset[T], index: disjointUnion},
		{name: "Walsh", call: convtest.Unary(bitwise.Walsh[T]), entry: walsh},
		{name: "InverseWalsh", call: convtest.Unary(bitwise.InverseWalsh[T]), needsOdd: true, entry: walsh},
		{name: "SubsetZeta", call: convtest.Unary(bitwise.SubsetZeta[T]), entry: isSubset},
		{name: "SubsetMobius", call: convtest.Unary(bitwise.SubsetMobius[T]), entry: func(i, k int) int { return isSubset(i, k) * sign(i^k) }},
		{name: "SupersetZeta", call: convtest.Unary(bitwise.SupersetZeta[T]), entry: func(i, k int) int { return isSubset(k, i) }},
		{name: "SupersetMobius", call: convtest.Unary(bitwise.SupersetMobius[T]), entry: func(i, k int) int { return isSubset(k, i) * sign(i^k) }},
	}
}

// transformed returns term k of a transform, by the definition.
func (f function[T]) transformed(a []T, k int, m T) (sum T) {
	for i, x := range a {
		switch f.entry(i, k) {
		case 1:
			sum = testkit.AddMod(sum, x, m)
		case -1:
			sum = testkit.SubMod(sum, x, m)
		}
	}
	if f.name == "InverseWalsh" {
		sum = testkit.MulMod(sum, testkit.PowMod(m/2+1, uint64(bits.Len(uint(len(a)))-1), m), m)
	}
	return sum
}

func (f function[T]) checkAll(t *testing.T, a, b []T, m T, be dispatch.Backend) {
	t.Helper()
	want := make([]T, len(a))
	if f.index != nil {
		want = convtest.DoubleLoop(a, b, m, f.index)
	} else {
		for k := range want {
			want[k] = f.transformed(a, k, m)
		}
	}
	testkit.Equal(t, f.call.Must(t, a, b, m, conv.WithBackend(be)), want, "%s of %d terms mod %d", f.name, len(a), m)
}

func TestEverySmallLength(t *testing.T) {
	convtest.InBothWidths(t, testSmall[uint32], testSmall[uint64])
}

func testSmall[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	for _, f := range functions[T]() {
		for _, m := range append(testkit.Moduli[T](), 998244353) {
			longest := convtest.Size(32, 16)
			if m == 998244353 || m == ^T(0) {
				longest = convtest.Size(256, 64)
			}
			for n := 0; n <= longest && (m&1 == 1 || !f.needsOdd); n = max(2*n, 1) {
				a, b := convtest.Inputs(n, m)
				f.checkAll(t, a, b, m, be)
				if n == longest && f.index != nil {
					f.checkAll(t, a, a, m, be)
				}
			}
		}
	}
}

func TestLongLengths(t *testing.T) { convtest.InBothWidths(t, testLong[uint32], testLong[uint64]) }

// testLong covers each depth of the recursion and each size of its last step.
func testLong[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	moduli, r := []T{998244353, ^T(0), ^T(0) - 1, 1<<31 - 1, 1 << 30}, testkit.Rand(1)
	for _, e := range convtest.Size([]int{10, 11, 12, 13, 14, 15}, []int{8, 13}) {
		for i, f := range functions[T]() {
			n, m := 1<<e, moduli[(e+i)%len(moduli)]
			if f.needsOdd {
				m |= 1
			}
			a, b := convtest.Inputs(n, m)
			got := f.call.Must(t, a, b, m, conv.WithBackend(be))
			for _, k := range []int{0, n - 1, r.IntN(n), r.IntN(n)}[max(0, min(e-12, 3)):] {
				if want := f.term(a, b, k, m); got[k] != want {
					t.Fatalf("%s of %d terms mod %d: term %d is %d, want %d", f.name, n, m, k, got[k], want)
				}
			}
			if f.index != nil {
				f.checkAgainstFewTerms(t, a, m, be)
				on := conv.WithBackend(be)
				testkit.Equal(t, f.call.Must(t, a, a, m, on), f.call.Must(t, a, slices.Clone(a), m, on), "%s of one slice twice", f.name)
			}
		}
	}
}

// term returns term k in linear time. For And and Or, the partners of i are all
// j that agree with k on some bits, so inclusion and exclusion sums them.
func (f function[T]) term(a, b []T, k int, m T) (sum T) {
	switch f.name {
	case "Xor", "Subset":
		for i, x := range a {
			if f.index(i, i^k) == k {
				sum = testkit.AddMod(sum, testkit.MulMod(x, b[i^k], m), m)
			}
		}
		return sum
	case "And":
		a, b, k = slices.Clone(a), slices.Clone(b), len(a)-1-k
		slices.Reverse(a)
		slices.Reverse(b)
		fallthrough
	case "Or":
		return unionTerm(a, b, k, m)
	}
	return f.transformed(a, k, m)
}

// unionTerm returns the sum of a[i]·b[j] over i|j = k. Where k has the top bit,
// that is all pairs but those in which neither index has it.
func unionTerm[T montgomery.Word](a, b []T, k int, m T) T {
	half := len(a) / 2
	if half == 0 {
		return testkit.MulMod(a[0], b[0], m)
	}
	neither := unionTerm(a[:half], b[:half], k%half, m)
	if k < half {
		return neither
	}
	x, y := make([]T, half), make([]T, half)
	for i := range half {
		x[i], y[i] = testkit.AddMod(a[i], a[half+i], m), testkit.AddMod(b[i], b[half+i], m)
	}
	return testkit.SubMod(unionTerm(x, y, k-half, m), neither, m)
}

// checkAgainstFewTerms checks every term of a product whose b is nearly all zero.
func (f function[T]) checkAgainstFewTerms(t *testing.T, a []T, m T, be dispatch.Backend) {
	r, b, want := testkit.Rand(2), make([]T, len(a)), make([]T, len(a))
	for _, j := range []int{0, 1 + r.IntN(len(a)/2-1), len(a)/2 + r.IntN(len(a)/2)} {
		b[j] = T(r.Uint64())
		for i, x := range a {
			if k := f.index(i, j); k >= 0 {
				want[k] = testkit.AddMod(want[k], testkit.MulMod(x, b[j], m), m)
			}
		}
	}
	testkit.Equal(t, f.call.Must(t, a, b, m, conv.WithBackend(be)), want, "%s of %d terms mod %d", f.name, len(a), m)
}

// Each set splits in two in 2^size ways.
func TestSubsetOfOnesInBoundedMemory(t *testing.T) {
	ones := slices.Repeat([]uint32{1}, convtest.Size(1<<20, 1<<13))
	for _, workers := range []int{1, 64} {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&before)
		got := convtest.Func[uint32](bitwise.Subset[uint32]).Must(t, ones, ones, 998244353, conv.WithWorkers(workers))
		runtime.ReadMemStats(&after)
		for k, c := range got {
			if c != 1<<bits.OnesCount(uint(k)) {
				t.Fatalf("term %d is %d", k, c)
			}
		}
		used := after.TotalAlloc - before.TotalAlloc
		if t.Logf("%d workers took %d bytes", workers, used); used > 200e6 && !testkit.RaceEnabled {
			t.Error("that is more than 200 MB")
		}
	}
}

func TestRulesOfConv(t *testing.T) {
	for _, f := range functions[uint32]() {
		long := convtest.Size(1<<21, 1<<18)
		if f.name == "Subset" {
			long = convtest.Size(1<<16, 1<<13)
		}
		t.Run(f.name+"/aliasing", func(t *testing.T) {
			convtest.Aliasing(t, f.call, 4)
			convtest.Aliasing(t, f.call, convtest.Size(1<<13, 64))
		})
		t.Run(f.name+"/workers", func(t *testing.T) {
			if !testing.Short() || slices.Contains([]string{"Xor", "Subset", "SubsetZeta"}, f.name) { // the others walk as one of these
				convtest.Workers(t, f.call, long)
			}
		})
		t.Run(f.name+"/allocations", func(t *testing.T) {
			convtest.NoAllocations(t, f.call, 8)
			convtest.NoAllocations(t, f.call, convtest.Size(1<<15, 1<<9))
		})
		t.Run(f.name+"/errors", func(t *testing.T) {
			a := make([]uint32, 12)
			convtest.Refuses(t, f.call, nil, nil, 0, conv.ErrModulus, "0")
			convtest.Refuses(t, f.call, a, a, 7, conv.ErrLength, "12 is not a power of two; pad with zeros to 16")
			if f.index != nil {
				convtest.Refuses(t, f.call, a[:4], a[:8], 7, conv.ErrLength, "4 and 8")
			}
			for n := 0; n <= 2 && f.needsOdd; n++ {
				convtest.Refuses(t, f.call, a[:n], a[:n], 10, conv.ErrModulus, "10 is even")
			}
			huge := convtest.Unreadable(t, 2*conv.MaxLen)
			convtest.Refuses(t, f.call, huge, huge, 7, conv.ErrTooLarge, "at most")
		})
	}
}

// A short call neither takes the ranked transforms, nor more kernels than a longer one.
func TestShortCallsDoLittleWork(t *testing.T) {
	meter := testkit.Counting(dispatch.Default())
	for _, f := range functions[uint32]() {
		call := func(n int) func() {
			a, b := convtest.Inputs[uint32](n, 998244353)
			return func() { f.call.Must(t, a, b, 998244353, conv.WithBackend(meter.Backend)) }
		}
		for n := 8; n <= 32; n *= 2 {
			if work, longer := meter.Work(call(n)), meter.Work(call(2*n)); work > longer || f.name == "Subset" && work > 0 {
				t.Errorf("%s takes the work of %d for %d terms, and of %d for twice as many", f.name, work, n, longer)
			}
		}
	}
}
