package montgomery

import (
	"fmt"
	"math"
	"math/bits"
)

// smallPrimes are the trial divisors: every prime below smallPrimeBound.
var smallPrimes = [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47}

const smallPrimeBound = 53

// No composite below 2^32 is a strong probable prime to all of bases32
// (Jaeschke), and none below 2^64 to all of bases64 (Sinclair).
var (
	bases32 = [...]uint64{2, 7, 61}
	bases64 = [...]uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022}
)

// IsPrime reports whether n is prime. The answer is exact for every n, and takes
// O(log n) products.
func IsPrime[T Word](n T) bool { return isPrime(uint64(n)) }

func isPrime(n uint64) bool {
	for _, p := range smallPrimes {
		if n%p == 0 {
			return n == p
		}
	}
	if n < smallPrimeBound*smallPrimeBound {
		return n > 1
	}
	bases := bases64[:]
	if n <= math.MaxUint32 {
		bases = bases32[:]
	}
	m := newOdd(n)
	for _, base := range bases { // each is below n
		if !isStrongProbablePrime(m, base) {
			return false
		}
	}
	return true
}

// isStrongProbablePrime is one round of Miller-Rabin.
func isStrongProbablePrime(m Modulus[uint64], base uint64) bool {
	one := m.To(1)
	twos := bits.TrailingZeros64(m.m - 1)
	x := m.Pow(m.To(base), (m.m-1)>>twos)
	if x == one {
		return true
	}
	for range twos {
		if x == m.Neg(one) {
			return true
		}
		x = m.Mul(x, x)
	}
	return false
}

// NTTPrimes returns, in descending order, the count largest primes p of exactly
// the given number of bits for which order divides p-1. A cyclic transform of
// length n needs order n, and a negacyclic one 2n.
//
// It returns [ErrNoPrimes] if there are fewer than count, if bits is not between
// 2 and the width of T, if order is 0 or if count is negative. A count of 0 gives
// no primes. It takes about count·bits primality tests.
func NTTPrimes[T Word](bits int, order uint64, count int) ([]T, error) {
	if width := wordBits[T](); bits < 2 || bits > width {
		return nil, fmt.Errorf("montgomery: %w: asked for %d bits, and a prime of type %T has 2 to %d", ErrNoPrimes, bits, T(0), width)
	}
	if order == 0 {
		return nil, fmt.Errorf("montgomery: %w: the order is 0 and must be at least 1", ErrNoPrimes)
	}
	if count < 0 {
		return nil, fmt.Errorf("montgomery: %w: the count is %d and must not be negative", ErrNoPrimes, count)
	}
	least := uint64(1) << (bits - 1)
	greatest := least + (least - 1)
	var primes []T
	for p := (greatest-1)/order*order + 1; p >= least && len(primes) < count; p -= order {
		if isPrime(p) {
			primes = append(primes, T(p))
		}
	}
	if len(primes) < count {
		return nil, fmt.Errorf("montgomery: %w: only %d primes of %d bits are 1 modulo %d, not %d; ask for more bits, a smaller order or fewer primes",
			ErrNoPrimes, len(primes), bits, order, count)
	}
	return primes, nil
}

func wordBits[T Word]() int { return bits.Len64(uint64(^T(0))) }
