package montgomery

import "slices"

// maxPrimeFactors bounds the distinct prime factors of a 64-bit number.
const maxPrimeFactors = 15

// appendPrimeFactors appends the distinct prime factors of n > 0, in no set order.
func appendPrimeFactors(factors []uint64, n uint64) []uint64 {
	for _, p := range smallPrimes {
		if n%p == 0 {
			factors = append(factors, p)
		}
		for n%p == 0 {
			n /= p
		}
	}
	for n > 1 {
		p := n
		for !isPrime(p) {
			p = properDivisor(p)
		}
		factors = append(factors, p)
		for n%p == 0 {
			n /= p
		}
	}
	return factors
}

// properDivisor returns a divisor of the odd composite n other than 1 and n,
// in about n^(1/4) products.
func properDivisor(n uint64) uint64 {
	m := newOdd(n)
	for c := uint64(1); ; c++ {
		if d := pollardBrent(m, c); d != n {
			return d
		}
	}
}

// pollardBrent iterates y -> y^2 + c until it cycles modulo a divisor of m other
// than 1, and returns that divisor, which may be m itself.
func pollardBrent(m Modulus[uint64], c uint64) uint64 {
	const batch = 64 // differences multiplied together for one gcd
	var differences [batch]uint64
	y := c
	for batches := 1; ; batches *= 2 {
		anchor := y
		for range batches {
			product := uint64(1)
			for i := range differences {
				y = m.Add(m.Mul(y, y), c)
				differences[i] = m.Sub(y, anchor)
				product = m.Mul(product, differences[i])
			}
			if gcd(product, m.m) != 1 {
				// The batch may hold every factor; its first hit is likely to hold one.
				first := slices.IndexFunc(differences[:], func(d uint64) bool { return gcd(d, m.m) != 1 })
				return gcd(differences[first], m.m)
			}
		}
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
