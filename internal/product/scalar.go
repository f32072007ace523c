package product

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// exactTerm returns term k of a·b over the integers.
func exactTerm[T backend.Word](a, b []T, k int) intmath.Wide {
	first, end := max(k-len(b)+1, 0), min(k+1, len(a))
	if first >= end {
		return intmath.Wide{}
	}
	return intmath.ReversedDot(a[first:end], b[k+1-end:])
}

// Term returns term k of a·b, for any words, without vectors. That suits a
// recurrence, where each term waits for the last.
func (r *Ring[T]) Term(a, b []T, k int) T { return T(r.sums.wide(exactTerm(a, b, k))) }

// eachTerm sets dst to the terms of a·b from a first one, by Term.
func (r *Ring[T]) eachTerm(dst []T, from int, a, b []T) {
	for i := range dst {
		dst[i] = r.Term(a, b, from+i)
	}
}

// A reducer takes residues modulo m ≥ 1 without dividing, which older processors are slow at.
type reducer struct {
	m, reciprocal uint64
	// radix is 2^64.
	radix backend.Twiddle[uint64]
}

func (r *reducer) findRadix() {
	r.radix.W = r.word(-r.m)
	r.radix.Q, _ = bits.Div64(r.radix.W, 0, r.m)
}

func (r *reducer) word(x uint64) uint64 {
	quotient, _ := bits.Mul64(x, r.reciprocal) // exact or one too low
	rest := x - quotient*r.m
	return min(rest, rest-r.m)
}

// wide needs the radix.
func (r *reducer) wide(sum intmath.Wide) uint64 {
	if sum.Top != 0 {
		sum.Middle = backend.SubMod(r.radix.Times(sum.Top, r.m), r.m-r.word(sum.Middle), r.m)
	}
	return backend.SubMod(r.radix.Times(sum.Middle, r.m), r.m-r.word(sum.Bottom), r.m)
}
