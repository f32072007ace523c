package bigmul

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

// trueExp gives math/big only what it gets right: no negative exponent with a modulus.
func trueExp(x, y, m *big.Int) *big.Int {
	if y.Sign() >= 0 || m.Sign() == 0 {
		return new(big.Int).Exp(x, y, m)
	}
	power := new(big.Int).Exp(x, new(big.Int).Neg(y), m)
	return power.ModInverse(power, m)
}

// checkExp puts the result in a new number, and in each argument.
func checkExp(t *testing.T, e engine, x, y, m *big.Int, aliases int) {
	t.Helper()
	want := trueExp(x, y, m)
	for at := range 1 + aliases {
		before := []*big.Int{big.NewInt(-7), x, y, m}
		v := []*big.Int{clone(before[0]), clone(x), clone(y), clone(m)}
		if got := e.exp(v[at], v[1], v[2], v[3]); (got == nil) != (want == nil) || got != nil && got != v[at] {
			t.Fatalf("%v^%v modulo %v returns %v, want %v", x, y, m, got, want)
		}
		if want != nil {
			before[at] = want
		}
		for i := range v {
			testkit.EqualInt(t, v[i], before[i], "%d bits to the %v modulo %d bits: argument %d", x.BitLen(), y, m.BitLen(), i)
		}
	}
}

func TestExpOfSmallNumbers(t *testing.T) {
	for _, m := range []int64{0, 1, -1, 2, 8, 9, -12, 35} {
		for x := range int64(13) {
			for y := range int64(9) {
				checkExp(t, eager, big.NewInt(x-6), big.NewInt(y-4), big.NewInt(m), 3)
			}
		}
	}
	for _, y := range []int{-2, -1, 0, 1, 2, 3, 20_001} {
		x := big.NewInt(-3)
		testkit.EqualInt(t, Exp(x, x, big.NewInt(int64(y)), nil), powerOf(-3, y), "to the %d with a nil modulus", y)
	}
	testkit.EqualInt(t, Exp(new(big.Int), big.NewInt(-1), testkit.NearPowerOfTwo(99, 1), nil), big.NewInt(-1), "a huge exponent")
}

// Go 1.26's math/big gives the negatives of these.
func TestExpInvertsANegativeBase(t *testing.T) {
	testkit.EqualInt(t, Exp(new(big.Int), big.NewInt(-2), big.NewInt(-1), big.NewInt(5)), big.NewInt(2), "1/-2 modulo 5")
	testkit.EqualInt(t, Exp(new(big.Int), big.NewInt(-3), big.NewInt(-3), big.NewInt(-10)), big.NewInt(7), "1/-27 modulo 10")
	for _, length := range []int{61, 20_000} { // modulo 2^k - 1, the inverse of -2 is -2^(k-1)
		got := Exp(new(big.Int), big.NewInt(-2), big.NewInt(-1), testkit.NearPowerOfTwo(length, -1))
		testkit.EqualInt(t, got, testkit.NearPowerOfTwo(length-1, -1), "1/-2 modulo 2^%d - 1", length)
	}
}

func TestExp(t *testing.T) {
	eachEngine(t, func(t *testing.T, e engine, r *rand.Rand) {
		for round := range testkit.Rounds(32) {
			x := signed(r, number(r, length(r, 4)))
			checkExp(t, e, x.Lsh(x, uint(r.IntN(2)*r.IntN(99))), big.NewInt(r.Int64N(60)), new(big.Int), 3)

			m := number(r, length(r, 6))
			m.Lsh(m, uint(r.IntN(2)*r.IntN(2000)))
			y := number(r, 1+round%2)
			if round%8 == 0 {
				m, y = number(r, 250+r.IntN(50)), big.NewInt(r.Int64N(1<<r.IntN(12)))
			}
			checkExp(t, e, signed(r, number(r, length(r, 7))), signed(r, y), signed(r, m), round%4/3*3)
		}
		for _, x := range []int64{6, 7} {
			checkExp(t, e, big.NewInt(x), number(r, 4), testkit.NearPowerOfTwo(1000, 0), 0)
		}
	})
}

func TestMulRange(t *testing.T) {
	ranges := [][2]int64{
		{5, 4}, {0, 0}, {-9, 9}, {7, 7}, {-7, -7}, {1, 2}, {1, 21}, {-300, -1}, {-301, -1}, {1 << 31, 1<<31 + 999}, {1<<32 - 9, 1<<32 + 9},
		{math.MaxInt64 - 99, math.MaxInt64}, {math.MinInt64, math.MinInt64 + 99}, {math.MinInt64, math.MaxInt64}, {1, int64(testkit.Rounds(40_000))},
	}
	for _, ends := range ranges {
		want := new(big.Int).MulRange(ends[0], ends[1])
		for _, workers := range []int{1, 3} {
			testkit.EqualInt(t, MulRange(testkit.DirtyInt(5), ends[0], ends[1], conv.WithWorkers(workers)), want, "%v", ends)
		}
	}
}

func TestProduct(t *testing.T) {
	r := testkit.Rand(6)
	for _, count := range []int{0, 1, 2, 3, 10, 70, testkit.Rounds(240)} {
		factors, want := make([]*big.Int, count), big.NewInt(1)
		for i := range factors {
			factors[i] = signed(r, number(r, length(r, 8)))
			want.Mul(want, factors[i])
		}
		testkit.EqualInt(t, Product(testkit.DirtyInt(5), factors, conv.WithWorkers(3)), want, "%d factors", count)
		z := big.NewInt(-3)
		testkit.EqualInt(t, Product(z, append(factors, z, z)), want.Mul(want, big.NewInt(9)), "%d factors and z twice", count)
		testkit.EqualInt(t, Product(z, append(factors, new(big.Int))), new(big.Int), "%d factors and 0", count)
	}
}

// Making each square anew once left small bases behind math/big.
func TestWarmPowerDoesNotAllocate(t *testing.T) {
	e, z, x, y := standard, new(big.Int), big.NewInt(3), big.NewInt(30_001)
	e.Workers, e.from = 1, always
	testkit.NoAllocations(t, "Exp", func() { e.exp(z, x, y, nil) })
}
