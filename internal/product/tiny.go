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
	reciprocal := ^uint64(0) / uint64(m) // started first, as it takes longest
	var sums [tinyTerms]uint64
	if !sumInWords(&sums, a, b) {
		sumWide(sums[:len(dst)], a, b, uint64(m))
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

// sumWide sets each sum to a word congruent to that term of a·b, by way of 192 bits.
func sumWide[T backend.Word](sums []uint64, a, b []T, m uint64) {
	for k := range sums {
		lo, hi := max(0, k-len(b)+1), min(len(a), k+1)
		var top, middle, bottom, carry uint64
		for i, x := range a[lo:hi] {
			productHi, productLo := bits.Mul64(uint64(x), uint64(b[k-lo-i]))
			bottom, carry = bits.Add64(bottom, productLo, 0)
			middle, carry = bits.Add64(middle, productHi, carry)
			top, _ = bits.Add64(top, 0, carry)
		}
		if top != 0 || middle >= m {
			middle = bits.Rem64(top, middle, m)
		}
		if middle != 0 {
			_, bottom = bits.Div64(middle, bottom, m)
		}
		sums[k] = bottom
	}
}
