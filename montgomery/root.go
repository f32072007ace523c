package montgomery

import (
	"fmt"
	"slices"
)

// PrimitiveRoot returns the least generator of the multiplicative group modulo
// the prime p, as a plain value, or [ErrNotPrime]. For p = 2 that is 1.
// It factors p-1, in about p^(1/4) products at worst.
func PrimitiveRoot[T Word](p T) (T, error) {
	return RootOfUnity(p, uint64(p)-1)
}

// RootOfUnity returns g^((p-1)/order) mod p as a plain value, where g is the
// [PrimitiveRoot] of p. Its multiplicative order is exactly order. It returns
// [ErrNotPrime], or [ErrNoRoot] if order does not divide p-1, and costs as much
// as PrimitiveRoot.
func RootOfUnity[T Word](p T, order uint64) (T, error) {
	if !IsPrime(p) {
		return 0, fmt.Errorf("montgomery: %w: got %d; NTTPrimes finds primes with roots of unity", ErrNotPrime, p)
	}
	groupOrder := uint64(p) - 1
	if order == 0 || groupOrder%order != 0 {
		return 0, fmt.Errorf("montgomery: %w of order %d modulo %d: the order must divide p-1, whose largest power-of-two divisor is %d",
			ErrNoRoot, order, p, groupOrder&-groupOrder)
	}
	if p == 2 {
		return 1, nil
	}
	m := newOdd(uint64(p))
	return T(m.From(m.Pow(leastGenerator(m), groupOrder/order))), nil
}

// leastGenerator returns the least primitive root of an odd prime, in Montgomery form.
func leastGenerator(m Modulus[uint64]) uint64 {
	factors := appendPrimeFactors(make([]uint64, 0, maxPrimeFactors), m.m-1)
	one := m.To(1)
	for g := m.To(2); ; g = m.Add(g, one) {
		isPower := func(q uint64) bool { return m.Pow(g, (m.m-1)/q) == one }
		if !slices.ContainsFunc(factors, isPower) {
			return g
		}
	}
}
