package product

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/dispatch"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/purego"
)

func bigOf[T backend.Word](x T) *big.Int { return new(big.Int).SetUint64(uint64(x)) }

func TestFamiliesArePrimeAndCoverTheLimit(t *testing.T) {
	testkit.InBothWidths(t, testFamilies[uint32], testFamilies[uint64])
}

func testFamilies[T backend.Word](t *testing.T, b dispatch.Backend) {
	all := *familiesFor[T](options.SetOf(b))
	for _, family := range all {
		for i := range family {
			if p := family.Prime(i); !bigOf(p).ProbablyPrime(0) || i > 0 && p > family.Prime(i-1) {
				t.Errorf("%d is not prime, or out of order", p)
			}
		}
	}
	last, largest := all[len(all)-1], float64(^T(0))
	if last.maxSize() < 1<<28 || !last.holds(largest*largest*(1<<28)) {
		t.Error("the last family does not cover the size limit")
	}

	// Only huge products reach the last family by themselves.
	r := newRing(options.SetOf(b), ^T(0))
	x, y := testkit.Extremes[T](testkit.Rand(1), 300, 0), testkit.Extremes[T](testkit.Rand(2), 280, 0)
	residues := newResidues(last, make([]T, len(x)+len(y)-1))
	residues.linear(planLinear(len(x), len(y)), r.words(last, x, len(y)), r.words(last, y, len(y)), 1)
	r.recombine(&residues, 1)
	testkit.Equal(t, residues.rows[0], testkit.Convolve(x, y, ^T(0)), "the last family")
}

// The largest modulus that so many primes can serve is found with math/big.
func TestWorstCasesWhereThePrimesChange(t *testing.T) {
	testkit.InBothWidths(t, testPrimeCounts[uint32], testPrimeCounts[uint64])
}

func testPrimeCounts[T backend.Word](t *testing.T, b dispatch.Backend) {
	set := options.SetOf(b)
	family, capacity := (*familiesFor[T](set))[0], big.NewInt(1)
	for primes := 1; primes < len(family); primes++ {
		capacity.Mul(capacity, bigOf(family.Prime(primes-1)))
		n := 300
		if primes == 3 {
			if n = 1 << 22; testing.Short() || b != dispatch.Default() || set == purego.Set() {
				continue // no shorter product needs four
			}
		}
		root := new(big.Int).Div(capacity, big.NewInt(int64(n)))
		edge := T(root.Sqrt(root).Uint64()) + 1 // the largest m with n·(m-1)² ≤ capacity
		for m, want := range map[T]int{(edge - T(uint64(edge)>>38)) &^ 1: primes, (edge + 2) &^ 1: primes + 1} {
			r, run := newRing(set, m), slices.Repeat([]T{m - 1}, n)
			if got := len(r.basis(2*n, n)); got != want {
				t.Errorf("%d terms mod %d take %d primes, want %d", n, m, got, want)
			}
			c := make([]T, 2*n-1)
			r.Linear(c, run, run, 0)
			for k, got := range c {
				if want := T(min(k+1, len(c)-k)) % m; got != want {
					t.Fatalf("%d terms mod %d: term %d is %d, want %d", n, m, k, got, want)
				}
			}
		}
	}
}

func TestEveryShapeOfParts(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const first, prime = 512, 998244353
		r, random := For[uint32](options.SetOf(b), prime), testkit.Rand(3)
		for rest := minSize; rest <= first; rest += minSize {
			if rest == 15*minSize {
				continue // four more parts
			}
			for _, n := range []int{first + rest, first + rest - minSize + 1} {
				x, y := testkit.Residues[uint32](random, n-39, 0), testkit.Residues[uint32](random, 40, 0)
				residues := newResidues(r.own, make([]uint32, n))
				residues.linear(plan{size: 2 * first, first: first, rest: rest}, r.words(r.own, x, 40), r.words(r.own, y, 40), 1)
				testkit.Equal(t, residues.rows[0], testkit.Convolve(x, y, prime), "%d terms in parts of %d and %d", n, first, rest)
			}
		}
	})
}

func TestDomain(t *testing.T) {
	testkit.InBothWidths(t, testDomain[uint32], testDomain[uint64])
}

func testDomain[T backend.Word](t *testing.T, b dispatch.Backend) {
	random := testkit.Rand(4)
	for _, m := range []T{998244353, 1000, ^T(0)} {
		for _, size := range []int{MinDomain, 256, 4096} {
			d := For(options.SetOf(b), m).Domain(size, 2*3*20, 1)
			x, y := testkit.Extremes(random, 2*size+5, m), testkit.Extremes(random, 20, m)
			want, doubled := make([]T, size), make([]T, size)
			for k, term := range testkit.Convolve(x, y, m) {
				want[k%size] = testkit.AddMod(want[k%size], term, m)
				doubled[k%size] = testkit.AddMod(want[k%size], want[k%size], m)
			}
			sx, sy := d.Forward(x), d.Forward(y)
			for _, window := range [][2]int{{0, size}, {3, 5}, {1, size - 1}} {
				got, from, to := make([]T, window[1]-window[0]), window[0], window[1]
				d.Convolve(got, from, x, sy)
				testkit.Equal(t, got, want[from:to], "Convolve of %d mod %d", size, m)
				d.Multiply(got, from, sx, sy)
				testkit.Equal(t, got, want[from:to], "Multiply of %d mod %d", size, m)
				var sum Sum[T]
				d.AddProduct(&sum, sx, sy)
				d.AddProduct(&sum, sy, sx)
				d.Inverse(got, from, &sum)
				testkit.Equal(t, got, doubled[from:to], "a sum of %d mod %d", size, m)
			}
			sx.Release()
			sy.Release()
		}
	}
}

func ExampleRing_Linear() {
	c := make([]uint32, 4)
	For[uint32](purego.Set(), 10).Linear(c, []uint32{1, 2, 3}, []uint32{4, 5}, 1)
	fmt.Println(c)
	// Output: [4 3 2 5]
}

func TestSchoolbook(t *testing.T) {
	testkit.InBothWidths(t, testSchoolbook[uint32], testSchoolbook[uint64])
}

func testSchoolbook[T backend.Word](t *testing.T, b dispatch.Backend) {
	random := testkit.Rand(5)
	shapes := [][2]int{{1, 1}, {40, 3}, {16, 16}, {5, 33}, {64, 48}, {70, 71}}
	if !testing.Short() {
		shapes = append(shapes, [2]int{tileTerms + 300, tileTaps + 9})
	}
	for _, m := range []T{1, 2, 998244353, ^T(0) >> 3, ^T(0) - 1, ^T(0)} {
		r := For(options.SetOf(b), m)
		for _, shape := range shapes {
			x, y := testkit.Extremes[T](random, shape[0], 0), testkit.Extremes[T](random, shape[1], 0)
			want := testkit.Convolve(x, y, m)
			for i := range 8 {
				from := random.IntN(len(want)) * min(i, 1)
				got := slices.Repeat([]T{^T(0)}, len(want)-from)
				if i > 1 {
					got = got[:1+random.IntN(len(got))>>(i%3*2)]
				}
				r.Schoolbook(got, from, x, y, 1+i%2)
				testkit.Equal(t, got, want[from:from+len(got)], "from term %d of %d × %d mod %d", from, len(x), len(y), m)
			}
		}
	}
}

// The words are far above the modulus, so their upper halves count.
func TestNarrowModulusInWideWords(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		const n = 256
		random := testkit.Rand(6)
		for _, m := range []uint64{1, 1000, 998244353, 1e9 + 7, 1<<32 - 1} {
			r := For(options.SetOf(b), m)
			x, y := testkit.Extremes[uint64](random, n, 0), testkit.Extremes[uint64](random, n, 0)
			want, got := testkit.Convolve(x, y, m), make([]uint64, 2*n)
			r.Linear(got[:2*n-1], x, y, 1)
			testkit.Equal(t, got[:2*n-1], want, "Linear mod %d", m)
			r.Terms(got[:150], 200, x, y, 1)
			testkit.Equal(t, got[:150], want[200:350], "Terms mod %d", m)
			r.Prepare(y, window.Full(n, n), 1).Terms(got[:400], 9, x, 1)
			testkit.Equal(t, got[:400], want[9:409], "a prepared product mod %d", m)
			r.Wrapped(got[:n], x, y, Negacyclic, 1)
			for k := range n - 1 {
				want[k] = testkit.SubMod(want[k], want[k+n], m)
			}
			testkit.Equal(t, got[:n], want[:n], "Wrapped mod %d", m)
			r.Linear(got[:2*n-1], x, x, 1)
			testkit.Equal(t, got[:2*n-1], testkit.Convolve(x, x, m), "a square mod %d", m)
		}
	})
}

func TestNarrowModulusTakesNarrowKernels(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		if options.SetOf(b) == purego.Set() {
			t.Skip("scalar code is as fast in 64 bits")
		}
		meter := testkit.Counting(b)
		set := options.SetOf(meter.Backend)
		for _, m := range []uint32{998244353, 1e9 + 7} {
			for _, n := range []int{16, 32, 64, 256, 4096} {
				x, y, z := make([]uint32, n), make([]uint32, n), make([]uint32, 2*n-1)
				u, v, w := make([]uint64, n), make([]uint64, n), make([]uint64, 2*n-1)
				narrow := meter.Work(func() { For(set, m).Linear(z, x, y, 1) })
				wide := meter.Work(func() { For(set, uint64(m)).Linear(w, u, v, 1) })
				if wide < narrow && n < 4096 && b.Name() == "avx512ifma" {
					continue // two primes of 50 bits beat three of 30 and the conversions
				}
				converted := int64(4 * n)
				if r := For(set, m); r.SchoolbookCost(window.Full(n, n)) == r.LinearCost(n, n) { // the schoolbook narrows its inputs as it reduces them
					converted /= 2
				}
				if spared := narrow + converted - wide; spared != 0 && spared != 1 { // whole vectors may round up the 2n-1 results
					t.Errorf("%d terms mod %d: got the work %d, want %d and %d for the conversions", n, m, wide, narrow, converted)
				}
			}
		}
	})
}

// The schoolbook and the shortest transforms convert as they go.
func TestShortProductsOfNarrowModuli(t *testing.T) {
	testkit.EachBackend(t, func(t *testing.T, b dispatch.Backend) {
		random := testkit.Rand(7)
		for _, m := range []uint64{1000, 998244353, 1<<32 - 5} {
			for range testkit.Rounds(160) {
				r := For(options.SetOf(b), m)
				x, y := testkit.Extremes[uint64](random, 1+random.IntN(150), 0), testkit.Extremes[uint64](random, 1+random.IntN(4<<random.IntN(6)), 0)
				want := testkit.Convolve(x, y, m)
				got, from := make([]uint64, len(want)), random.IntN(len(want))
				r.Linear(got, x, y, 1)
				testkit.Equal(t, got, want, "%d by %d mod %d", len(x), len(y), m)
				got = got[:1+random.IntN(len(want)-from)]
				r.Schoolbook(got, from, x, y, 1)
				testkit.Equal(t, got, want[from:][:len(got)], "%d by %d mod %d, from %d", len(x), len(y), m, from)
			}
		}
	})
}

// Scalar code once took a pass for each tap, or transforms, where plain sums are faster.
func TestEvenModulusTakesSumsInScalarCode(t *testing.T) {
	portable, err := dispatch.Lookup("purego")
	if err != nil {
		t.Fatal(err)
	}
	const n, m = 70, 1<<32 - 2
	meter, random := testkit.Counting(portable), testkit.Rand(8)
	r, x, y := For[uint32](options.SetOf(meter.Backend), m), testkit.Extremes[uint32](random, n, 0), testkit.Extremes[uint32](random, n, 0)
	got := make([]uint32, 2*n-1)
	if work := meter.Work(func() { r.Linear(got, x, y, 1) }); work > 2*n {
		t.Errorf("%d terms take the work %d", n, work)
	}
	testkit.Equal(t, got, testkit.Convolve(x, y, m), "the product")
}
