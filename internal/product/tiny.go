package product

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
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
