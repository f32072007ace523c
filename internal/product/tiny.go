package product

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// tinyTerms is the most terms of a tiny product.
const tinyTerms = 24

// IsTiny reports whether a product is done sooner than vectors could be set up.
func IsTiny(lenA, lenB int) bool { return uint(lenA+lenB) <= tinyTerms }

// Tiny sets dst to a·b modulo m, with one reduction for each term and no setup.
// It reads all of its inputs first, so dst may overlap them.
func Tiny[T backend.Word](dst, a, b []T, m T) {
	by := reducer{m: uint64(m), reciprocal: ^uint64(0) / uint64(m)} // started first, as it takes longest
	var sums [tinyTerms]uint64
	if !sumInWords(&sums, a, b) {
		by.findRadix()
		for k := range dst {
			sums[k] = by.wide(exactTerm(a, b, k))
		}
		for k, term := range sums[:len(dst)] {
			dst[k] = T(term)
		}
		return
	}
	for k, sum := range sums[:len(dst)] {
		dst[k] = T(by.word(sum))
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

// sumInWords adds a·b to sums, four terms of b at a time, unless a sum might
// not fit a word.
func sumInWords[T backend.Word](sums *[tinyTerms]uint64, a, b []T) bool {
	var allA, allB T
	for _, x := range a {
		allA |= x
	}
	for _, y := range b {
		allB |= y
	}
	if bits.Len64(uint64(allA))+bits.Len64(uint64(allB))+bits.Len(uint(min(len(a), len(b))-1)) > 64 {
		return false
	}
	out := sums[:]
	for ; len(b) >= 4; b, out = b[4:], out[4:] {
		y0, y1, y2, y3 := uint64(b[0]), uint64(b[1]), uint64(b[2]), uint64(b[3])
		var s1, s2, s3 uint64 // what is due one, two and three terms on
		row, tail := out[:len(a)], (*[3]uint64)(out[len(a):])
		for i, word := range a {
			x := uint64(word)
			row[i] += s1 + x*y0
			s1, s2, s3 = s2+x*y1, s3+x*y2, x*y3
		}
		tail[0], tail[1], tail[2] = s1, s2, s3
	}
	for j, y := range b {
		row := out[j:][:len(a)]
		for i, x := range a {
			row[i] += uint64(x) * uint64(y)
		}
	}
	return true
}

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
