package testkit

import (
	"math"
	"math/big"
)

// A double is the unevaluated sum of two floats, which gives about 106 bits.
type double struct{ hi, lo float64 }

func twoSum(a, b float64) double {
	s := a + b
	t := s - a
	return double{s, (a - (s - t)) + (b - t)}
}

func (x double) add(y double) double {
	s := twoSum(x.hi, y.hi)
	return twoSum(s.hi, s.lo+x.lo+y.lo)
}

func (x double) mul(y double) double {
	p := float64(x.hi * y.hi)
	return twoSum(p, math.FMA(x.hi, y.hi, -p)+x.hi*y.lo+x.lo*y.hi)
}

func (x double) neg() double { return double{-x.hi, -x.lo} }

// Precise is a complex number with twice the precision of a complex128.
type Precise struct{ re, im double }

// Exactly returns z.
func Exactly(z complex128) Precise { return Precise{double{hi: real(z)}, double{hi: imag(z)}} }

// Add returns x + y.
func (x Precise) Add(y Precise) Precise { return Precise{x.re.add(y.re), x.im.add(y.im)} }

// Sub returns x - y.
func (x Precise) Sub(y Precise) Precise { return x.Add(Precise{y.re.neg(), y.im.neg()}) }

// Mul returns x·y.
func (x Precise) Mul(y Precise) Precise {
	return Precise{x.re.mul(y.re).add(x.im.mul(y.im).neg()), x.re.mul(y.im).add(x.im.mul(y.re))}
}

// Round returns the nearest complex128.
func (x Precise) Round() complex128 { return complex(x.re.hi, x.im.hi) }

// PreciseRoots returns exp(-2πik/n) for every k below n. The first comes from
// its series in math/big, and each of the others from two of half its exponent.
func PreciseRoots(n int) []Precise {
	number := func(x int) *big.Float { return new(big.Float).SetPrec(200).SetInt64(int64(x)) }
	angle, _ := number(0).SetString("-6.283185307179586476925286766559005768394338798750211641949889")
	angle.Quo(angle, number(n))
	var sums [4]big.Float // by the power of i
	for term, j := number(1), 0; j < 80; j++ {
		sums[j%4].Add(&sums[j%4], term)
		term.Quo(term.Mul(term, angle), number(j+1))
	}
	difference := func(x, y *big.Float) double {
		hi, _ := x.Sub(x, y).Float64()
		lo, _ := x.Sub(x, big.NewFloat(hi)).Float64()
		return double{hi, lo}
	}
	roots := append(make([]Precise, 0, n), Exactly(1), Precise{difference(&sums[0], &sums[2]), difference(&sums[1], &sums[3])})
	for k := 2; k < n; k++ {
		roots = append(roots, roots[k/2].Mul(roots[k-k/2]))
	}
	return roots[:n]
}
