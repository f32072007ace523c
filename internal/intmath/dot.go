package intmath

import "math/bits"

// ReversedDot returns the sum of a[i]·b[len(a)-1-i], which is a term of a convolution.
// It is apart so that its loop keeps to the registers.
//
//go:noinline
func ReversedDot[T uint32 | uint64](a, b []T) (sum Wide) {
	plus := func(x, y T) {
		if ^T(0)>>31 == 1 { // 32 bits, whose sums leave Top at zero
			bottom, carry := bits.Add64(sum.Bottom, uint64(x)*uint64(y), 0)
			sum.Bottom = bottom
			sum.Middle, _ = bits.Add64(sum.Middle, 0, carry)
		} else {
			sum = sum.Plus(bits.Mul64(uint64(x), uint64(y)))
		}
	}
	b = b[:len(a)]
	i, j := 0, len(b)
	for ; j >= 4; i, j = i+4, j-4 {
		x, y := (*[4]T)(a[i:i+4]), (*[4]T)(b[j-4:j])
		plus(x[0], y[3])
		plus(x[1], y[2])
		plus(x[2], y[1])
		plus(x[3], y[0])
	}
	for ; j > 0; i, j = i+1, j-1 {
		plus(a[i], b[j-1])
	}
	return sum
}
