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
	reciprocal := ^uint64(0) / uint64(m) // started first, as it takes longest
	var sums [tinyTerms]uint64
	if !sumInWords(&sums, a, b) {
		for k := range dst {
			sums[k] = exactTerm(a, b, k).Mod(uint64(m))
		}
	}
	for k, sum := range sums[:len(dst)] {
		quotient, _ := bits.Mul64(sum, reciprocal) // exact or one too low
		rest := sum - quotient*uint64(m)
		dst[k] = T(min(rest, rest-uint64(m)))
	}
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

// exactTerm returns term k of a·b over the integers. It is apart so that its loop
// keeps to the registers.
//
//go:noinline
func exactTerm[T backend.Word](a, b []T, k int) (sum intmath.Wide) {
	first, end := max(k-len(b)+1, 0), min(k+1, len(a))
	if first >= end {
		return sum
	}
	a, b = a[first:end], b[k+1-end:][:end-first]
	for i, x := range a {
		if y := b[len(b)-1-i]; ^T(0)>>31 == 1 {
			sum = sum.Plus(0, uint64(x)*uint64(y))
		} else {
			sum = sum.Plus(bits.Mul64(uint64(x), uint64(y)))
		}
	}
	return sum
}

// Term returns term k of a·b, for any words, without vectors. That suits a
// recurrence, where each term waits for the last.
func (r *Ring[T]) Term(a, b []T, k int) T {
	m, sum := &r.wide, exactTerm(a, b, k)
	term, upper := m.Reduce(sum.Bottom), sum.Middle
	if sum.Top != 0 {
		upper = m.Add(r.wideRadix.Times(sum.Top, m.P), m.Reduce(upper))
	}
	if upper != 0 {
		term = m.Add(r.wideRadix.Times(upper, m.P), term)
	}
	return T(term)
}
