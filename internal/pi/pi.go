// Package pi sums series for π by binary splitting, on any library's arithmetic. The
// example program and the benchmarks share it.
package pi

import (
	"math/big"

	"github.com/butterfly/butterfly/internal/workers"
)

// Arithmetic is the operations that take more than linear time, with the meanings of
// the methods of [big.Int].
type Arithmetic struct {
	Mul    func(z, x, y *big.Int) *big.Int
	QuoRem func(z, x, y, r *big.Int) (*big.Int, *big.Int)
	Sqrt   func(z, x *big.Int) *big.Int
	Text   func(x *big.Int, base int) string
}

// MathBig is the standard library's arithmetic.
var MathBig = Arithmetic{(*big.Int).Mul, (*big.Int).QuoRem, (*big.Int).Sqrt, (*big.Int).Text}

// A Series gives π as √radicand / Σ (a + b·k)·r(1)···r(k), for k from 0. The ratio r(k) is
// the product of three factors c·k + d, over q·k³.
type Series struct {
	radicand, a, b, q int64
	factors           [3]struct{ c, d int64 }
	digitsPerTerm     float64
}

// The series of the Chudnovskys, and that of Ramanujan.
var (
	Chudnovsky = Series{
		radicand: 426880 * 426880 * 10005, a: 13591409, b: 545140134, q: 640320 * 640320 * 640320 / 24,
		factors: [3]struct{ c, d int64 }{{-6, 5}, {2, -1}, {6, -1}}, digitsPerTerm: 14.18,
	}
	Ramanujan = Series{
		radicand: 2 * 9801 * 9801, a: 4 * 1103, b: 4 * 26390, q: 396 * 396 * 396 * 396 / 8,
		factors: [3]struct{ c, d int64 }{{4, -1}, {2, -1}, {4, -3}}, digitsPerTerm: 7.98,
	}
)

// Digits returns "3." and the first n decimals of π.
func (s *Series) Digits(n int, with Arithmetic) string {
	for guard := 12; ; guard *= 2 {
		// The error is a few units, so it reaches past the guard digits only through
		// a run of zeros or nines.
		text := with.Text(s.scaled(n+guard, with), 10)
		for _, digit := range []byte(text[n+2 : n+guard]) {
			if digit != text[n+1] || digit != '0' && digit != '9' {
				return "3." + text[1:n+1]
			}
		}
	}
}

// scaled returns π·10^n, to within three.
func (s *Series) scaled(n int, with Arithmetic) *big.Int {
	terms := int(float64(n)/s.digitsPerTerm) + 2
	var sum partial
	s.split(&sum, 0, int64(terms), with, workers.Count(0, terms/1000))

	root := powerOfFive(2*n, with)
	with.Sqrt(root, root.Mul(root, big.NewInt(s.radicand)).Lsh(root, 2*uint(n)))
	surplus := uint(max(sum.q.BitLen()-root.BitLen()-64, 0))
	sum.q.Rsh(&sum.q, surplus)
	sum.t.Rsh(&sum.t, surplus)
	quotient, _ := with.QuoRem(new(big.Int), with.Mul(root, root, &sum.q), &sum.t, new(big.Int))
	return quotient
}

func powerOfFive(n int, with Arithmetic) *big.Int {
	if n == 0 {
		return big.NewInt(1)
	}
	x := powerOfFive(n/2, with)
	if with.Mul(x, x, x); n%2 == 1 {
		x.Mul(x, big.NewInt(5))
	}
	return x
}

// A partial covers some consecutive terms. The product of their ratios is p/q, and
// their sum, without the ratios before them, is t/q.
type partial struct{ p, q, t big.Int }

// split sets z to the terms from lo up to hi.
func (s *Series) split(z *partial, lo, hi int64, with Arithmetic, goroutines int) {
	if hi-lo == 1 {
		s.term(z, lo)
		return
	}
	var halves [2]partial
	ends := [3]int64{lo, (lo + hi) / 2, hi}
	workers.Each(goroutines, 2, func(i int) { s.split(&halves[i], ends[i], ends[i+1], with, (goroutines+1)/2) })
	left, right := &halves[0], &halves[1]
	with.Mul(&z.q, &left.p, &right.t)
	z.t.Add(with.Mul(&z.t, &left.t, &right.q), &z.q)
	with.Mul(&z.q, &left.q, &right.q)
	with.Mul(&z.p, &left.p, &right.p)
}

func (s *Series) term(z *partial, k int64) {
	z.p.SetInt64(1)
	z.q.SetInt64(1)
	if k > 0 {
		z.q.SetInt64(s.q)
		for _, f := range s.factors {
			z.p.Mul(&z.p, big.NewInt(f.c*k+f.d))
			z.q.Mul(&z.q, big.NewInt(k))
		}
	}
	z.t.Mul(&z.p, big.NewInt(s.a+s.b*k))
}
