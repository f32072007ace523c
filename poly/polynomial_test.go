package poly

import (
	"math"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

func TestProduct(t *testing.T) { eachField(t, testProduct, testProduct) }

func testProduct[T montgomery.Word](f field[T]) {
	for _, n := range lengths() {
		a, b := f.words(n), f.words(f.rand.IntN(100))
		testkit.Equal(f, f.must(f.ring.Mul(nil, a, b)), testkit.Convolve(a, b, f.p), "%d × %d", n, len(b))
	}
	for _, lens := range [][]int{
		{}, {5}, {0}, {3, 0, 3}, {1, 1, 1}, {300, 2, 2, 2}, {2, 1, 2, 300}, {70, 3, 90, 1, 130, 40}, slices.Repeat([]int{2}, 256),
	} {
		factors, want := [][]T{}, []T{1}
		for _, n := range lens {
			factor := f.words(n)
			factors, want = append(factors, factor), testkit.Convolve(want, factor, f.p)
		}
		testkit.Equal(f, f.must(f.ring.Product(f.junk(400), factors...)), want, "lengths %v", lens)
	}
}

func TestDivMod(t *testing.T) { eachField(t, testDivMod, testDivMod) }

func testDivMod[T montgomery.Word](f field[T]) {
	check := func(lenQ, lenB int) {
		q, b, rem := f.ofLength(lenQ), f.ofLength(lenB), f.ofLength([]int{lenB - 1, f.rand.IntN(lenB), 0}[f.rand.IntN(3)])
		a := f.times(q, b, lenQ+lenB+1)
		for i, x := range rem {
			a[i] = testkit.AddMod(a[i], x, f.p)
		}
		gotQ, gotRem, err := f.ring.DivMod(f.junk(lenQ), f.junk(lenB), append(a, f.p), append(b, f.p, 0))
		testkit.Equal(f, f.must(gotQ, err), q, "quotient of %d terms by %d", lenQ, lenB)
		testkit.Equal(f, gotRem, rem, "remainder, for a quotient of %d terms by %d", lenQ, lenB)
	}
	for _, n := range lengths() {
		for _, lenB := range []int{1, 2, n + 1, 1 + f.rand.IntN(600)} {
			check(n, lenB)
		}
	}
	check(5000, 2) // many blocks
	check(3100, 40)
	check(150, 20)
	check(1, shortSeries) // the most on the stack
	check(1, shortSeries/4)
}

func TestCalculus(t *testing.T) { eachField(t, testCalculus, testCalculus) }

func testCalculus[T montgomery.Word](f field[T]) {
	for _, n := range append(lengths(), 17001) {
		a := f.words(n)
		testkit.Equal(f, f.ring.Derivative(f.junk(n), a), f.derivative(a), "derivative of %d terms", n)
		if !f.fits(n + 1) {
			a = a[:f.p-1]
		}
		g := f.must(f.ring.Integral(f.junk(n+1), a))
		testkit.Equal(f, append(g[:1:1], f.derivative(g)...), f.first(append([]T{0}, a...), len(a)+1), "integral of %d terms", len(a))
	}
}

func TestEval(t *testing.T) { eachField(t, testEval, testEval) }

func testEval[T montgomery.Word](f field[T]) {
	shapes := [][2]int{{0, 0}, {0, 3}, {3, 0}, {1, 20}, {5, 1100}, {32, 2}, {33, 3}, {5000, 4}, {200, 300}, {390, 70}}
	if !testing.Short() {
		shapes = append(shapes, [][2]int{{600, 1025}, {2100, 400}}...)
	}
	for _, shape := range shapes {
		a, xs := f.words(shape[0]), f.words(shape[1])
		want := f.values(a, xs)
		testkit.Equal(f, f.must(f.ring.EvalMany(f.junk(len(xs)), a, xs)), want, "%d terms at %d points", len(a), len(xs))
		for i, x := range head(xs, 10) {
			if got := f.ring.Eval(a, x); got != want[i] {
				f.Fatalf("%d terms at %d: got %d, want %d", len(a), x, got, want[i])
			}
		}
	}
}

func TestInterpolate(t *testing.T) { eachField(t, testInterpolate, testInterpolate) }

func testInterpolate[T montgomery.Word](f field[T]) {
	for _, n := range lengths() {
		if !f.fits(n) {
			n = int(f.p)
		}
		a, xs := f.words(n), f.distinct(n)
		testkit.Equal(f, f.must(f.ring.Interpolate(f.junk(n), xs, f.values(a, xs))), f.first(a, n), "%d points", n)
	}
}

func TestShift(t *testing.T) { eachField(t, testShift, testShift) }

func testShift[T montgomery.Word](f field[T]) {
	for _, n := range append(lengths(), shortOr(33, 700)) {
		a, c := f.words(n), f.unit()
		want := []T{}
		for _, term := range slices.Backward(a) { // Horner's rule at x+c
			want = f.times(want, []T{c, 1}, len(want)+1)
			want[0] = testkit.AddMod(want[0], term, f.p)
		}
		testkit.Equal(f, f.must(f.ring.Shift(f.junk(n), a, c)), want, "%d terms by %d", n, c)
		testkit.Equal(f, f.must(f.ring.Shift(f.junk(n), a, f.p)), f.first(a, n), "%d terms by p", n)
	}
}

func TestRecurrence(t *testing.T) { eachField(t, testRecurrence, testRecurrence) }

func testRecurrence[T montgomery.Word](f field[T]) {
	check := func(initial, c []T, k uint64, want T) {
		if got, err := f.ring.Recurrence(initial, c, k); got != want || err != nil {
			f.Fatalf("term %d at order %d: got %d, %v; want %d", k, len(c), got, err, want)
		}
	}
	for _, d := range lengths() {
		c, sequence := f.words(d), f.words(d)
		initial := slices.Clone(sequence)
		for len(sequence) < 4*d+10 {
			sequence = append(sequence, testkit.Term(c, sequence, len(sequence)-1, f.p))
		}
		for _, k := range []int{0, max(d-1, 0), d, d + 1, 2 * d, 4*d + 9, f.rand.IntN(len(sequence))} {
			check(initial, c, uint64(k), sequence[k]%f.p)
		}
		if d == 0 || d > shortOr(65, 300) {
			continue
		}
		// a[i] = z·a[i-d] has a closed form at any index.
		z, sparse := f.unit(), make([]T, d)
		sparse[d-1] = z
		for _, k := range []uint64{math.MaxUint64, 1 << 63, f.rand.Uint64()} {
			check(initial, sparse, k, testkit.MulMod(initial[k%uint64(d)], testkit.PowMod(z, k/uint64(d), f.p), f.p))
		}
	}
}
