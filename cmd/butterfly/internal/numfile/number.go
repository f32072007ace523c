package numfile

import (
	"math"
	"math/bits"
	"strings"
)

// A number is ±mantissa·10^exponent exactly, unless its form says otherwise.
type number struct {
	mantissa uint64
	exponent int16
	form     form
}

type form uint8

const (
	negative   form = 1 << iota
	decimal         // written with a point or an exponent, or not finite
	long            // does not fit the fields
	infinite        // Inf
	notANumber      // NaN
)

const eachByte = 0x0101010101010101

var powersOf10 = powers(10)

// powers returns base^0, base^1 and so on, for as long as they fit 64 bits.
func powers(base uint64) []uint64 {
	table := []uint64{1}
	for p := uint64(1); p <= math.MaxUint64/base; p *= base {
		table = append(table, p*base)
	}
	return table
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// digitAt reports whether s has a digit at i, which may be out of range.
func digitAt(s string, i int) bool { return uint(i) < uint(len(s)) && isDigit(s[i]) }

// load8 returns the first 8 bytes of s, the first one lowest.
func load8(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// scanDigits appends the digits at s[i:] to x, eight at a time, and returns where
// they end. overflow is nonzero if x no longer fits.
func scanDigits(s string, i int, x uint64) (value uint64, end int, overflow uint64) {
	for {
		var word uint64
		if len(s)-i >= 8 {
			word = load8(s[i:])
		} else {
			for j := len(s) - 1; j >= i; j-- {
				word = word<<8 | uint64(s[j])
			}
		}
		word ^= '0' * eachByte
		// The lowest byte above 9 gets its top bit set; carries reach only later bytes.
		count := bits.TrailingZeros64((word+0x76*eachByte|word)&(0x80*eachByte)) / 8
		word <<= uint(64 - 8*count)
		word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
		word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
		word = word * (10000<<32 + 1) >> 32

		hi, lo := bits.Mul64(x, powersOf10[count])
		var carry uint64
		x, carry = bits.Add64(lo, word, 0)
		overflow |= hi | carry
		if count < 8 {
			return x, i + count, overflow
		}
		i += 8
	}
}

// scanNumber reads the longest number of the form -12.5e+3 at s[start:], where
// start < len(s). If there is none, end is start.
func scanNumber(s string, start int) (n number, end int) {
	first := start
	if c := s[start]; c == '-' {
		n.form = negative
		first++
	} else if c == '+' {
		first++
	}
	mantissa, end, overflow := scanDigits(s, first, 0)
	digits, exponent := end-first, 0
	if end < len(s) && s[end] == '.' {
		point, more := end, uint64(0)
		mantissa, end, more = scanDigits(s, point+1, mantissa)
		overflow |= more
		exponent = point + 1 - end
		digits -= exponent
		n.form |= decimal
	}
	if digits == 0 {
		return n, start
	}
	if end+1 < len(s) && s[end]|0x20 == 'e' {
		first, sign := end+1, 1
		switch s[first] {
		case '-':
			first, sign = first+1, -1
		case '+':
			first++
		}
		if written, last, more := scanDigits(s, first, 0); last > first {
			overflow |= more | written>>15
			exponent += sign * int(written&math.MaxInt16)
			end = last
			n.form |= decimal
		}
	}
	n.mantissa, n.exponent = mantissa, int16(exponent)
	if overflow != 0 || int(n.exponent) != exponent {
		n.form |= long
	}
	return n, end
}

func parseNonFinite(token string) (n number, ok bool) {
	sign, word := cutSign(token)
	if n.form = decimal; sign == "-" {
		n.form |= negative
	}
	switch {
	case strings.EqualFold(word, "inf"), strings.EqualFold(word, "infinity"):
		n.form |= infinite
	case strings.EqualFold(word, "nan"):
		n.form |= notANumber
	default:
		return n, false
	}
	return n, true
}

func cutSign(s string) (sign, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[:1], s[1:]
	}
	return "", s
}

func countDigits(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}
