package testkit

import (
	"math/big"

	"github.com/butterfly/butterfly/internal/backend"
)

// Boundaries returns the sizes in bits at which the kernels for T change, or
// at which those of other libraries broke.
func Boundaries[T backend.Word]() []int {
	if backend.Bits[T]() == 32 {
		return []int{29, 30, 31, 32}
	}
	return []int{32, 50, 52, 61, 62, 63, 64}
}

// Primes returns, for each boundary, the nearest prime on either side that is
// 1 modulo order, a power of two. Primes that users bring follow, if they are too.
func Primes[T backend.Word](order uint64) []T {
	search := func(candidate, step uint64) T {
		for !new(big.Int).SetUint64(candidate).ProbablyPrime(0) {
			candidate += step
		}
		return T(candidate)
	}
	var primes []T
	for _, bits := range Boundaries[T]() {
		boundary := uint64(1) << bits
		primes = append(primes, search(boundary-order+1, -order))
		if bits < backend.Bits[T]() {
			primes = append(primes, search(boundary+1, order))
		}
	}
	known := []uint64{12289, 65537, 8380417, 469762049, 998244353, 1004535809, 1224736769, 2013265921, 2130706433}
	if backend.Bits[T]() == 64 {
		known = []uint64{12289, 998244353, backend.Goldilocks}
	}
	for _, p := range known {
		if (p-1)%order == 0 {
			primes = append(primes, T(p))
		}
	}
	return primes
}

// Moduli returns small moduli, and odd and even ones around each boundary.
func Moduli[T backend.Word]() []T {
	moduli := []T{1, 2, 3, 23, 1<<16 + 1, 998244353, 1<<30 - 1<<16 + 1, 1e9 + 7, 2e9, 2145390593, 1<<32 - 5}
	for _, bits := range Boundaries[T]() {
		boundary := T(1) << bits
		moduli = append(moduli, boundary-2, boundary-1)
		if bits < backend.Bits[T]() {
			moduli = append(moduli, boundary, boundary+1)
		}
	}
	if goldilocks := uint64(backend.Goldilocks); backend.Bits[T]() == 64 {
		moduli = append(moduli, T(goldilocks))
	}
	return moduli
}
