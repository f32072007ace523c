package poly

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/internal/testkit"
	"github.com/butterfly/butterfly/montgomery"
)

// ofLength returns n residues, the last not 0.
func (f field[T]) ofLength(n int) []T {
	terms := f.first(f.series(n, f.unit()), n)
	slices.Reverse(terms)
	return terms
}

func (f field[T]) trimmed(a []T) []T {
	for len(a) > 0 && a[len(a)-1]%f.p == 0 {
		a = a[:len(a)-1]
	}
	return f.first(a, len(a))
}

func (f field[T]) sum(a, b []T) []T {
	terms := f.first(a, max(len(a), len(b)))
	for i, x := range b {
		terms[i] = testkit.AddMod(terms[i], x, f.p)
	}
	return f.trimmed(terms)
}

func (f field[T]) product(a, b []T) []T { return testkit.Convolve(a, b, f.p) }

func (f field[T]) inverse(x T) T { return testkit.PowMod(x, uint64(f.p-2), f.p) }

// remainder is long division.
func (f field[T]) remainder(a, b []T) []T {
	a, b = f.trimmed(a), f.trimmed(b)
	for over := f.inverse(b[len(b)-1]); len(a) >= len(b); {
		c, top := testkit.MulMod(a[len(a)-1], over, f.p), a[len(a)-len(b):]
		for i, x := range b {
			top[i] = testkit.SubMod(top[i], testkit.MulMod(c, x, f.p), f.p)
		}
		for len(a) > 0 && a[len(a)-1] == 0 {
			a = a[:len(a)-1]
		}
	}
	return a
}

func TestGCD(t *testing.T) { eachField(t, testGCD, testGCD) }

func testGCD[T montgomery.Word](f field[T]) {
	// A monic common divisor that is a combination of the two is the greatest.
	check := func(a, b []T) {
		g, s, t, err := f.ring.ExtendedGCD(f.junk(len(a)), nil, f.junk(len(a)), a, append(slices.Clone(b), f.p))
		testkit.Equal(f, f.must(f.ring.GCD(nil, b, a)), f.must(g, err), "GCD of %d and %d terms", len(a), len(b))
		testkit.Equal(f, f.sum(f.product(s, a), f.product(t, b)), g, "s·a + t·b for %d and %d terms", len(a), len(b))
		testkit.Equal(f, slices.Concat(s, t), slices.Concat(f.trimmed(s), f.trimmed(t)), "s and t")
		a, b = f.trimmed(a), f.trimmed(b)
		switch {
		case len(g) == 0:
			if len(a)+len(b)+len(s)+len(t) > 0 {
				f.Fatalf("%d and %d terms give 0, %v and %v", len(a), len(b), s, t)
			}
		case g[len(g)-1] != 1 || len(f.remainder(a, g))+len(f.remainder(b, g)) > 0:
			f.Fatalf("%d and %d terms give %v, which is no monic divisor", len(a), len(b), g)
		case len(b) == len(g) && len(s) > 0, len(s) > max(len(b)-len(g), 1), len(t) > max(len(a)-len(g), 1):
			f.Fatalf("%d and %d terms give %d, with factors of %d and %d", len(a), len(b), len(g), len(s), len(t))
		}
	}
	check(nil, nil)
	for _, n := range []int{1, 2, 5, 63, 64, 130, 290, 700} {
		if n > 130 && testing.Short() || n > 290 && f.ring.ops.PointwiseCost(1000) > 500 {
			break
		}
		common, a := f.ofLength(1+f.rand.IntN(n)), f.words(n)
		check(a, nil)
		check(a, a)
		check(a, f.words(n))
		check(f.words(f.rand.IntN(n)), a)
		check(f.product(a, common), common)
		check(f.product(a, common), f.product(f.words(n/2+1), append([]T{0}, common...)))

		// Euclid's algorithm backwards, with quotients of any degree.
		x, y := common, []T{}
		for len(x) < n+len(common) {
			x, y = f.sum(f.product(f.ofLength(2+f.rand.IntN(1+n>>f.rand.IntN(8))), x), y), x
		}
		check(x, y)

		// The last quotient is far longer than the steps that find the divisor.
		multiple := append(make([]T, n), 1, 1)
		check(f.sum(multiple, []T{1, 1}), multiple)
		check(multiple, []T{1, 1})

		// x^n - 1 and x^m - 1 share x^gcd(n, m) - 1.
		unity := func(n int) []T { return slices.Concat([]T{f.p - 1}, make([]T, n-1), []T{1}) }
		testkit.Equal(f, f.must(f.ring.GCD(nil, unity(5*n), unity(3*n))), unity(n), "roots of unity of order %d", n)
	}
}

func TestExtendedGCDIntoOneSlice(t *testing.T) {
	a := []uint32{2, 3, 1, 0, 0} // (x + 1)(x + 2), and b is that plus x + 1
	g, s, u, err := newField[uint32](t, 97).ring.ExtendedGCD(a, a, a, a, []uint32{3, 4, 1})
	if !slices.Equal(g, []uint32{1, 1}) || !slices.Equal(s, []uint32{96}) || !slices.Equal(u, []uint32{1}) {
		t.Errorf("got %v, %v, %v, %v", g, s, u, err)
	}
}

func TestModuloAPolynomial(t *testing.T) { eachField(t, testModuloAPolynomial, testModuloAPolynomial) }

func testModuloAPolynomial[T montgomery.Word](f field[T]) {
	for _, n := range []int{1, 2, 3, 18, 70, 129, 258} {
		if n > 70 && testing.Short() {
			break
		}
		m := append(f.ofLength(n), f.p)
		one := f.remainder([]T{1}, m)
		for _, a := range [][]T{nil, {0, 1}, f.words(n - 1), f.words(2*n + 3)} {
			inverse, err := f.ring.InvMod(f.junk(n), a, m)
			if coprime := len(f.must(f.ring.GCD(nil, a, m))) == 1; coprime {
				testkit.Equal(f, f.remainder(f.product(f.must(inverse, err), a), m), one, "a/a modulo %d terms", n)
				testkit.Equal(f, inverse, f.remainder(inverse, m), "an inverse modulo %d terms", n)
			} else if !errors.Is(err, ErrNoSolution) {
				f.Fatalf("got %v, want %v", err, ErrNoSolution)
			}
			exponents := []uint64{0, 1, 2, uint64(2*n + 1)}
			if n < shortOr(4, 20) {
				exponents = append(exponents, math.MaxUint64)
			}
			for _, e := range exponents {
				want := one
				for rest, square := e, a; rest > 0; rest, square = rest/2, f.remainder(f.product(square, square), m) {
					if rest%2 == 1 {
						want = f.remainder(f.product(want, square), m)
					}
				}
				testkit.Equal(f, f.must(f.ring.PowMod(f.junk(n), a, e, m)), want, "%d terms to the %d modulo %d", len(a), e, n)
			}
		}
	}
}

// shortestOrder is the algorithm of Berlekamp and Massey.
func (f field[T]) shortestOrder(terms []T) (order int) {
	current, earlier, earlierMiss := []T{1}, []T{1}, T(1)
	for i := range terms {
		earlier = append([]T{0}, earlier...)
		miss := testkit.Term(current, terms, i, f.p)
		if miss == 0 {
			continue
		}
		next := f.sum(current, f.product(earlier, []T{testkit.MulMod(f.p-miss, f.inverse(earlierMiss), f.p)}))
		if 2*order <= i {
			order, earlier, earlierMiss = i+1-order, current, miss
		}
		current = next
	}
	return order
}

func TestFindRecurrence(t *testing.T) { eachField(t, testFindRecurrence, testFindRecurrence) }

func testFindRecurrence[T montgomery.Word](f field[T]) {
	check := func(terms []T) {
		c := f.must(f.ring.FindRecurrence(f.junk(len(terms)), terms))
		if want := f.shortestOrder(terms); len(c) != want {
			f.Fatalf("%d terms: got order %d, want %d", len(terms), len(c), want)
		}
		for i := len(c); i < len(terms); i++ {
			if got := testkit.Term(c, terms, i-1, f.p); got != terms[i]%f.p {
				f.Fatalf("term %d of %d: the recurrence gives %d, want %d", i, len(terms), got, terms[i]%f.p)
			}
		}
	}
	for _, n := range []int{0, 1, 2, 7, directSteps, directSteps + 1, 300, 530} {
		if n > 300 && testing.Short() {
			break
		}
		check(f.words(n))
		check(make([]T, n))
		check(append(make([]T, n), 1))
		check(slices.Concat(f.words(3), make([]T, n), f.words(n/4)))
		c := f.words(f.rand.IntN(n/2 + 1))
		terms := f.words(len(c))
		for len(terms) < n {
			terms = append(terms, testkit.Term(c, terms, len(terms)-1, f.p))
		}
		check(terms)
	}
}
