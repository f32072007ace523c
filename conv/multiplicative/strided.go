package multiplicative

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
)

// These are the loops that no vector kernel can do, on residues modulo p. They
// stay out of line so that each has all the registers.

// addStrided adds dense[i] to sparse[i·stride].
//
//go:noinline
func addStrided[T backend.Word](sparse []T, stride int, dense []T, p T) {
	at := 0
	for _, x := range dense {
		sparse[at] = backend.SubMod(sparse[at], p-x, p)
		at += stride
	}
}

// subStrided subtracts dense[i] from sparse[i·stride].
//
//go:noinline
func subStrided[T backend.Word](sparse []T, stride int, dense []T, p T) {
	at := 0
	for _, x := range dense {
		sparse[at] = backend.SubMod(sparse[at], x, p)
		at += stride
	}
}

// copyToStrided sets sparse[i·stride] to dense[i].
//
//go:noinline
func copyToStrided[T backend.Word](sparse []T, stride int, dense []T) {
	at := 0
	for _, x := range dense {
		sparse[at] = x
		at += stride
	}
}

// copyFromStrided sets dense[i] to sparse[i·stride].
//
//go:noinline
func copyFromStrided[T backend.Word](sparse []T, stride int, dense []T) {
	at := 0
	for i := range dense {
		dense[i] = sparse[at]
		at += stride
	}
}

// subAtMultiples subtracts x ≤ p from a[i·q] for the leading q of the factors
// that stay within a, and returns how many those are.
//
//go:noinline
func subAtMultiples[T backend.Word](a []T, i uint, factors []uint32, x, p T) int {
	for count, q := range factors {
		at := i * uint(q)
		if at >= uint(len(a)) {
			return count
		}
		a[at] = backend.SubMod(a[at], x, p)
	}
	return len(factors)
}

// sumAtMultiples returns the sum of the terms that subAtMultiples would change,
// and their number.
//
//go:noinline
func sumAtMultiples[T backend.Word](a []T, i uint, factors []uint32, p T) (sum T, count int) {
	var hi, lo uint64
	for ; count < len(factors); count++ {
		at := i * uint(factors[count])
		if at >= uint(len(a)) {
			break
		}
		var carry uint64
		lo, carry = bits.Add64(lo, uint64(a[at]), 0)
		hi, _ = bits.Add64(hi, 0, carry)
	}
	return T(bits.Rem64(hi, lo, uint64(p))), count
}
