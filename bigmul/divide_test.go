package bigmul

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/testkit"
)

func checkQuoRem(t *testing.T, e engine, x, y *big.Int) {
	t.Helper()
	n, m := len(x.Bits()), len(y.Bits())
	q, r := e.quoRem(testkit.DirtyInt(n), x, y, testkit.DirtyInt(m))
	wantQ, wantR := new(big.Int).QuoRem(x, y, new(big.Int))
	testkit.EqualInt(t, q, wantQ, "the quotient of %d words by %d", n, m)
	testkit.EqualInt(t, r, wantR, "the remainder of %d words by %d", n, m)
}

func TestQuoRem(t *testing.T) {
	eachEngine(t, func(t *testing.T, e engine, r *rand.Rand) {
		for range testkit.Rounds(160) {
			y, q := number(r, length(r, 10)), number(r, length(r, 10))
			checkQuoRem(t, e, signed(r, number(r, length(r, 11))), signed(r, y))
			// The estimate of an exact quotient is too small, and needs the last correction.
			checkQuoRem(t, e, plus(q.Mul(q, y), r.IntN(3)-1), y)
		}
		for _, k := range []int{700, 4932} {
			for c := range 9 {
				checkQuoRem(t, e, plus(powerOf(10, 2*k), c%3-1), plus(powerOf(10, k), c/3-1))
			}
		}
	})
}

func TestDivisionSignsAndAliasing(t *testing.T) {
	type division func(z, x, y, r *big.Int) (*big.Int, *big.Int)
	divMod := func(z, x, y, m *big.Int) (*big.Int, *big.Int) { return DivMod(z, x, y, m, conv.WithWorkers(1)) }
	r, long := testkit.Rand(3), 150
	for _, pair := range [][2]division{{QuoRem, (*big.Int).QuoRem}, {divMod, (*big.Int).DivMod}} {
		ours, theirs := pair[0], pair[1]
		for _, n := range [][2]int{{0, 1}, {3, 2}, {20, 30}, {20, 2}, {2 * long, long}, {600, 590}, {3000, 41}} {
			for signs := range 4 {
				x, y := testkit.RandomInt(r, n[0]), testkit.RandomInt(r, n[1])
				x.Mul(x, big.NewInt(int64(1-signs&1*2)))
				y.Mul(y, big.NewInt(int64(1-signs&2)))
				wantQ, wantR := theirs(new(big.Int), x, y, new(big.Int))
				for _, at := range [][2]int{{2, 3}, {0, 3}, {1, 3}, {2, 0}, {2, 1}, {0, 1}, {1, 0}} {
					v := []*big.Int{clone(x), clone(y), testkit.DirtyInt(n[0]), new(big.Int)}
					if q, rest := ours(v[at[0]], v[0], v[1], v[at[1]]); q != v[at[0]] || rest != v[at[1]] {
						t.Fatal("the results must be the arguments")
					}
					want := []*big.Int{x, y, testkit.DirtyInt(n[0]), new(big.Int)}
					want[at[0]], want[at[1]] = wantQ, wantR
					for i := range v {
						testkit.EqualInt(t, v[i], want[i], "%v words, signs %d, results at %v: argument %d", n, signs, at, i)
					}
				}
			}
		}
		x, zero := testkit.RandomInt(r, long), new(big.Int)
		samePanic(t, func() { ours(new(big.Int), x, zero, new(big.Int)) }, func() { theirs(new(big.Int), x, zero, new(big.Int)) })
	}
}

func TestWarmDivisionDoesNotAllocate(t *testing.T) {
	r, q, rest := testkit.Rand(4), new(big.Int), new(big.Int)
	x, y := testkit.RandomInt(r, testkit.Rounds(12_000)), testkit.RandomInt(r, testkit.Rounds(6000))
	for _, y := range []*big.Int{y, testkit.RandomInt(r, 3)} {
		testkit.NoAllocations(t, "QuoRem", func() { QuoRem(q, x, y, rest) })
	}
}

func FuzzQuoRem(f *testing.F) {
	f.Add([]byte{1}, []byte{3}, []byte{}, false)
	f.Add(slices.Repeat([]byte{255}, 900), slices.Repeat([]byte{255}, 520), []byte{1}, true)
	f.Add(slices.Repeat([]byte{128, 0, 0}, 200), append([]byte{128}, make([]byte, 255)...), []byte{}, false)
	f.Fuzz(func(t *testing.T, quotient, divisor, offset []byte, below bool) {
		x, y, c := new(big.Int).SetBytes(quotient), new(big.Int).SetBytes(divisor), new(big.Int).SetBytes(offset)
		if y.Sign() == 0 {
			t.Skip("division by zero has its own test")
		}
		if below {
			c.Neg(c)
		}
		checkQuoRem(t, eager, x.Add(x.Mul(x, y), c), y)
	})
}

func TestSqrt(t *testing.T) {
	eachEngine(t, func(t *testing.T, e engine, r *rand.Rand) {
		check := func(x *big.Int) {
			t.Helper()
			s := e.sqrt(testkit.DirtyInt(3), x)
			if rest := new(big.Int).Sub(x, new(big.Int).Mul(s, s)); s.Sign() < 0 || rest.Sign() < 0 || rest.Cmp(s.Lsh(s, 1)) > 0 {
				t.Fatalf("the root of %d bits is wrong", x.BitLen())
			}
		}
		for range testkit.Rounds(64) {
			check(number(r, length(r, 11)))
			s := number(r, length(r, 10))
			for c := range 3 {
				check(plus(new(big.Int).Mul(s, s), c-1))
			}
		}
		for k := range testkit.Rounds(80) {
			check(plus(powerOf(10, 7*k), k%3-1))
			check(testkit.NearPowerOfTwo(31*k, int64(k%3-1)))
		}
	})
	r := testkit.Rand(5)
	for length := 0; length < 40*bits.UintSize; length += 1 + length/16 {
		s := new(big.Int).Rsh(number(r, length/bits.UintSize+1), uint(bits.UintSize-length%bits.UintSize))
		for _, x := range []*big.Int{clone(s), new(big.Int).Mul(s, s), new(big.Int).Mul(s, plus(s, 2)), testkit.NearPowerOfTwo(length, -1)} {
			want := new(big.Int).Sqrt(x)
			testkit.EqualInt(t, Sqrt(x, x), want, "a root of %d bits, in place", want.BitLen())
		}
	}
	x := testkit.DirtyInt(99)
	samePanic(t, func() { Sqrt(new(big.Int), x) }, func() { new(big.Int).Sqrt(x) })
}
