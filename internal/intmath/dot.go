package intmath

import "math/bits"

// ReversedDot returns the sum of a[i]·b[len(a)-1-i], which is a term of a convolution.
// It is apart so that its loop keeps to the registers. It does without [Wide.Plus], which
// a package that instantiates it by way of another may be unable to inline.
//
//go:noinline
func ReversedDot[T uint32 | uint64](a, b []T) Wide {
	var top, middle, bottom uint64
	plus := func(x, y T) {
		var carry uint64
		if ^T(0)>>31 == 1 { // 32 bits, whose sums leave Top at zero
			bottom, carry = bits.Add64(bottom, uint64(x)*uint64(y), 0)
			middle, _ = bits.Add64(middle, 0, carry)
			return
		}
		hi, lo := bits.Mul64(uint64(x), uint64(y))
		bottom, carry = bits.Add64(bottom, lo, 0)
		middle, carry = bits.Add64(middle, hi, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	b = b[:len(a)]
	i, j := 0, len(a)-1
	for ; i < j; i, j = i+1, j-1 { // from both ends, so two indices serve four words
		plus(a[i], b[j])
		plus(a[j], b[i])
	}
	if i == j {
		plus(a[i], b[i])
	}
	return Wide{top, middle, bottom}
}
