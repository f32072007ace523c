package multiplicative_test

import (
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/conv/internal/convtest"
	"github.com/butterfly/butterfly/conv/multiplicative"
	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func gcd[T int | uint32 | uint64](i, j T) T {
	for j != 0 {
		i, j = j, i%j
	}
	return i
}

// A convolution is one of the package's, with the term that a[i]·b[j] goes to
// for i, j ≥ 1.
type convolution[T montgomery.Word] struct {
	name  string
	call  convtest.Func[T]
	index func(i, j int) int64
}

func convolutions[T montgomery.Word]() []convolution[T] {
	return []convolution[T]{
		{"Dirichlet", multiplicative.Dirichlet[T], func(i, j int) int64 { return int64(i) * int64(j) }},
		{"GCD", multiplicative.GCD[T], func(i, j int) int64 { return int64(gcd(i, j)) }},
		{"LCM", multiplicative.LCM[T], func(i, j int) int64 { return int64(i/gcd(i, j)) * int64(j) }},
	}
}

// doubleLoop is the definition. It skips the zeros of b.
func (c convolution[T]) doubleLoop(a, b []T, m T) []T {
	want := make([]T, len(a))
	for j := 1; j < len(b); j++ {
		for i := 1; i < len(a) && b[j] != 0; i++ {
			if k := c.index(i, j); k < int64(len(a)) {
				want[k] = testkit.AddMod(want[k], testkit.MulMod(a[i], b[j], m), m)
			}
		}
	}
	return want
}

// eachMultiple calls do with every pair of a divisor and a multiple below n.
func eachMultiple(n int, do func(d, k int)) {
	for d := 1; d < n; d++ {
		for k := d; k < n; k += d {
			do(d, k)
		}
	}
}

// residuesFromOne returns what a transform and its inverse together make of a.
func residuesFromOne[T montgomery.Word](a []T, m T) []T {
	residues := make([]T, len(a))
	for i := 1; i < len(a); i++ {
		residues[i] = a[i] % m
	}
	return residues
}

// checkLinear checks all that has a definition of O(n log n) steps.
func checkLinear[T montgomery.Word](t *testing.T, n int, m T, on conv.Option) {
	a, b := convtest.Inputs(n, m)
	divisors, multiples, product := make([]T, n), make([]T, n), make([]T, n)
	eachMultiple(n, func(d, k int) {
		divisors[k], multiples[d] = testkit.AddMod(divisors[k], a[d], m), testkit.AddMod(multiples[d], a[k], m)
		product[k] = testkit.AddMod(product[k], testkit.MulMod(a[d], b[k/d], m), m)
	})
	check := func(name string, f convtest.Func[T], x, y, want []T) {
		testkit.Equal(t, f.Must(t, x, y, m, on), want, "%s of %d terms mod %d", name, n, m)
	}
	check("DivisorZeta", convtest.Unary(multiplicative.DivisorZeta[T]), a, nil, divisors)
	check("DivisorMobius", convtest.Unary(multiplicative.DivisorMobius[T]), divisors, nil, residuesFromOne(a, m))
	check("MultipleZeta", convtest.Unary(multiplicative.MultipleZeta[T]), a, nil, multiples)
	check("MultipleMobius", convtest.Unary(multiplicative.MultipleMobius[T]), multiples, nil, residuesFromOne(a, m))
	check("Dirichlet", multiplicative.Dirichlet[T], a, b, product)

	unit := make([]T, n)
	if n > 1 {
		for unit[1] = 1 % m; gcd(a[1], m) != 1; {
			a[1]++
		}
	}
	check("Dirichlet by the inverse", multiplicative.Dirichlet[T], a, convtest.Unary(multiplicative.DirichletInverse[T]).Must(t, a, nil, m, on), unit)
}

func TestEverySmallLength(t *testing.T) {
	convtest.InBothWidths(t, testSmall[uint32], testSmall[uint64])
}

func testSmall[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	moduli, on := testkit.Moduli[T](), conv.WithBackend(be)
	for n := range convtest.Size(130, 30) {
		m := moduli[(n+len(moduli)/2)%len(moduli)]
		a, b := convtest.Inputs(n, m)
		for _, c := range convolutions[T]() {
			testkit.Equal(t, c.call.Must(t, a, b, m, on), c.doubleLoop(a, b, m), "%s of %d terms mod %d", c.name, n, m)
			testkit.Equal(t, c.call.Must(t, a, a, m, on), c.doubleLoop(a, a, m), "%s square of %d terms mod %d", c.name, n, m)
		}
		checkLinear(t, n, ^T(0)-T(n), on)
	}
	for _, m := range moduli {
		checkLinear(t, convtest.Size(300, 100), m, on)
	}
}

func TestLongLengths(t *testing.T) { convtest.InBothWidths(t, testLong[uint32], testLong[uint64]) }

func testLong[T montgomery.Word](t *testing.T, be dispatch.Backend) {
	on := conv.WithBackend(be)
	// The last indices are a square of a prime, one less, and past a segment.
	for n, m := range map[int]T{31*31 + 1: 1 << 31, 31 * 31: 998244353, convtest.Size(70_000, 5000): ^T(0)} {
		checkLinear(t, n, m, on)
		a, b := convtest.Inputs(n, m)
		few := make([]T, n)
		for _, j := range []int{1, 6, 720, n / 3, n - 1} {
			few[j] = b[j] | 1
		}
		for _, c := range convolutions[T]() {
			testkit.Equal(t, c.call.Must(t, a, few, m, on), c.doubleLoop(a, few, m), "%s of %d terms mod %d", c.name, n, m)
		}
	}
}

func TestKnownIdentities(t *testing.T) {
	const m = 1 << 32
	n := convtest.Size(1_000_001, 34_000)
	one, id, unit, mu, phi := make([]uint64, n), make([]uint64, n), make([]uint64, n), make([]uint64, n), make([]uint64, n)
	for i := 1; i < n; i++ {
		one[i], id[i], mu[i], phi[i] = 1, uint64(i), 1, uint64(i)
	}
	unit[1] = 1
	for p := 2; p < n; p++ {
		for k, prime := p, phi[p] == uint64(p); prime && k < n; k += p {
			phi[k], mu[k] = phi[k]-phi[k]/uint64(p), -mu[k]%m
			if k/p%p == 0 {
				mu[k] = 0
			}
		}
	}
	dirichlet := convtest.Func[uint64](multiplicative.Dirichlet[uint64])
	testkit.Equal(t, dirichlet.Must(t, mu, one, m), unit, "μ * 1 = ε")
	testkit.Equal(t, dirichlet.Must(t, phi, one, m), id, "φ * 1 = id")
	testkit.Equal(t, convtest.Unary(multiplicative.DirichletInverse[uint64]).Must(t, one, nil, m), mu, "the inverse of 1")
	testkit.Equal(t, convtest.Unary(multiplicative.DivisorZeta[uint64]).Must(t, phi, nil, m), id, "the sums of φ")
	testkit.Equal(t, convtest.Unary(multiplicative.DivisorMobius[uint64]).Must(t, id, nil, m), phi, "the differences of id")

	// The pairs up to x with gcd 1 number 2·(φ(1) + ... + φ(x)) - 1, and those with
	// lcm k number as many as the divisors of k².
	totients, coprimePairs, squareDivisors := make([]uint64, n), make([]uint64, n), slices.Clone(one)
	for x := 1; x < n; x++ {
		totients[x] = totients[x-1] + phi[x]
	}
	for k := 1; k < n; k++ {
		coprimePairs[k] = (2*totients[(n-1)/k] - 1) % m
		for multiple := k; k > 1 && phi[k] == uint64(k-1) && multiple < n; multiple += k {
			count := uint64(1)
			for rest := multiple; rest%k == 0; rest /= k {
				count += 2
			}
			squareDivisors[multiple] *= count
		}
	}
	testkit.Equal(t, convtest.Func[uint64](multiplicative.GCD[uint64]).Must(t, one, one, m), coprimePairs, "GCD of ones")
	testkit.Equal(t, convtest.Func[uint64](multiplicative.LCM[uint64]).Must(t, one, one, m), squareDivisors, "LCM of ones")
}

func TestDirichletInverseNeedsAUnit(t *testing.T) {
	inverse := convtest.Unary(multiplicative.DirichletInverse[uint32])
	convtest.Refuses(t, inverse, []uint32{1, 6, 1}, nil, 15, montgomery.ErrNotInvertible, "a[1] = 6 shares the factor 3")
	convtest.Refuses(t, inverse, []uint32{1, 14}, nil, 7, montgomery.ErrNotInvertible, "factor 7")
}

func TestRulesOfConv(t *testing.T) {
	for name, f := range map[string]convtest.Func[uint32]{
		"Dirichlet": multiplicative.Dirichlet[uint32], "GCD": multiplicative.GCD[uint32], "LCM": multiplicative.LCM[uint32],
		"ModN":             multiplicative.ModN[uint32],
		"DirichletInverse": convtest.Unary(multiplicative.DirichletInverse[uint32]),
		"DivisorZeta":      convtest.Unary(multiplicative.DivisorZeta[uint32]),
		"DivisorMobius":    convtest.Unary(multiplicative.DivisorMobius[uint32]),
		"MultipleZeta":     convtest.Unary(multiplicative.MultipleZeta[uint32]),
		"MultipleMobius":   convtest.Unary(multiplicative.MultipleMobius[uint32]),
	} {
		t.Run(name+"/aliasing", func(t *testing.T) {
			for _, n := range convtest.Size([]int{2, 7, 256, 257, 360}, []int{2, 67, 120, 128}) {
				convtest.Aliasing(t, f, n)
			}
		})
		t.Run(name+"/workers", func(t *testing.T) {
			// Under -short, GCD and LCM stand for their transforms.
			n := map[string]int{"Dirichlet": 1<<16 + 2, "DirichletInverse": 1 << 17, "GCD": 1<<18 + 1, "LCM": 1<<18 + 1, "ModN": 1<<17 - 1}[name]
			if n > 0 {
				convtest.Workers(t, f, n)
			}
			if !testing.Short() {
				convtest.Workers(t, f, 1<<19)
			}
		})
		t.Run(name+"/allocations", func(t *testing.T) {
			for _, n := range convtest.Size([]int{7, 5040, 8191, 1 << 15}, []int{7, 360, 509, 1 << 10}) {
				convtest.NoAllocations(t, f, n)
			}
		})
		t.Run(name+"/errors", func(t *testing.T) {
			convtest.Refuses(t, f, nil, nil, 0, conv.ErrModulus, "0")
			if slices.Contains([]string{"Dirichlet", "GCD", "LCM", "ModN"}, name) {
				convtest.Refuses(t, f, make([]uint32, 4), make([]uint32, 5), 7, conv.ErrLength, "4 and 5")
			}
			huge := convtest.Unreadable(t, conv.MaxLen+1)
			convtest.Refuses(t, f, huge, huge, 7, conv.ErrTooLarge, "at most")
		})
	}
}
