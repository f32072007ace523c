package montgomery

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// bigIsPrime is exact below 2^64, as math/big documents.
func bigIsPrime(n uint64) bool { return bigOf(n).ProbablyPrime(0) }

func TestIsPrime(t *testing.T) {
	numbers := []uint64{
		// Strong pseudoprimes to the first few prime bases, and to 2, 7 and 61.
		2047, 1373653, 25326001, 3215031751, 2152302898747, 3474749660383,
		341550071728321, 3825123056546413051, 4759123141,
		// Carmichael numbers, squares of primes, and divisors of the bases.
		294409, 56052361, 1093 * 1093, 3511 * 3511, (1<<32 - 5) * (1<<32 - 5), 407521, 299210837, 14089,
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range uint64(4000) {
		numbers = append(numbers, i, 1<<32-2000+i, ^i, rng.Uint64()>>(i%50)|1)
		k := rng.Uint64()>>(33+i%20) | 1
		numbers = append(numbers, k*(2*k-1)) // rich in strong liars
	}
	for _, n := range numbers {
		want := bigIsPrime(n)
		if IsPrime(n) != want || n < 1<<32 && IsPrime(uint32(n)) != want {
			t.Errorf("IsPrime(%d) is not %t", n, want)
		}
	}
}

func TestPrimeFactors(t *testing.T) {
	numbers := []uint64{53 * 53, 53 * 53 * 53, 53 * 59, (1<<32 - 5) * (1<<32 - 5), (1<<32 - 5) * (1<<32 - 17), 614889782588491410, 1<<64 - 1}
	rng := rand.New(rand.NewPCG(5, 6))
	for i := range uint64(1000) {
		numbers = append(numbers, i+1, (53+2*i)*(53+2*i), rng.Uint64()>>(i%40))
	}
	for _, n := range numbers {
		factors, rest := appendPrimeFactors(nil, n), n
		for _, p := range factors {
			if !bigIsPrime(p) || rest%p != 0 {
				t.Fatalf("factors of %d = %d: %d is wrong", n, factors, p)
			}
			for rest%p == 0 {
				rest /= p
			}
		}
		if rest != 1 {
			t.Fatalf("factors of %d = %d: %d is left over", n, factors, rest)
		}
	}
}

func TestPrimitiveRootIsLeast(t *testing.T) {
	order := func(g, p uint32) uint32 {
		n := uint32(1)
		for x := g; x != 1; x = x * g % p {
			n++
		}
		return n
	}
	for p := range uint32(2000) {
		got, err := PrimitiveRoot(p)
		if !bigIsPrime(uint64(p)) {
			if !errors.Is(err, ErrNotPrime) {
				t.Fatalf("PrimitiveRoot(%d): error %v, want ErrNotPrime", p, err)
			}
			continue
		}
		want := uint32(1)
		for order(want, p) != p-1 {
			want++
		}
		if got != want || err != nil {
			t.Fatalf("PrimitiveRoot(%d) = %d, %v, want %d", p, got, err, want)
		}
	}
}

func TestRootOfUnity(t *testing.T) {
	for p, g := range map[uint64]uint64{
		2: 1, 12289: 11, 65537: 3, 8380417: 10, 469762049: 3, 998244353: 3, 1004535809: 3, 1000000007: 5,
		1224736769: 3, 2013265921: 31, 2130706433: 3, 1<<61 - 1: 37, 1<<64 - 1<<32 + 1: 7, 1<<64 - 59: 2,
	} {
		for _, order := range []uint64{0, 1, 2, 3, 7, 512, 1 << 23, 1 << 24, 1 << 32, 1 << 33, p - 1, p} {
			got, err := RootOfUnity(p, order)
			if order == 0 || (p-1)%order != 0 {
				if !errors.Is(err, ErrNoRoot) {
					t.Errorf("RootOfUnity(%d, %d): error %v, want ErrNoRoot", p, order, err)
				}
				continue
			}
			want := new(big.Int).Exp(bigOf(g), bigOf((p-1)/order), bigOf(p)).Uint64()
			if got != want || err != nil {
				t.Errorf("RootOfUnity(%d, %d) = %d, %v, want %d", p, order, got, err, want)
			}
		}
	}
}

func TestNTTPrimes(t *testing.T) {
	for _, c := range []struct {
		bits  int
		order uint64
	}{{2, 1}, {2, 2}, {2, 3}, {8, 1}, {10, 3}, {14, 1024}, {30, 1 << 23}, {32, 1 << 25}, {32, 1 << 40}, {64, 1 << 56}, {64, 1 << 63}} {
		var want []uint64
		for p := big.NewInt(1); p.BitLen() <= c.bits; p.Add(p, bigOf(c.order)) {
			if p.BitLen() == c.bits && p.ProbablyPrime(0) {
				want = slices.Insert(want, 0, p.Uint64())
			}
		}
		for _, count := range []int{0, len(want) / 2, len(want)} {
			if got, err := NTTPrimes[uint64](c.bits, c.order, count); !slices.Equal(got, want[:count]) || err != nil {
				t.Errorf("NTTPrimes(%d, %d, %d) = %d, %v, want %d", c.bits, c.order, count, got, err, want[:count])
			}
		}
		if _, err := NTTPrimes[uint64](c.bits, c.order, len(want)+1); !errors.Is(err, ErrNoPrimes) {
			t.Errorf("NTTPrimes(%d, %d, one too many): error %v, want ErrNoPrimes", c.bits, c.order, err)
		}
	}
	for _, c := range [][3]int{{1, 1, 1}, {-1, 1, 1}, {33, 1, 1}, {30, 0, 1}, {30, 2, -1}} {
		if _, err := NTTPrimes[uint32](c[0], uint64(c[1]), c[2]); !errors.Is(err, ErrNoPrimes) {
			t.Errorf("NTTPrimes%v: error %v, want ErrNoPrimes", c, err)
		}
	}
}
