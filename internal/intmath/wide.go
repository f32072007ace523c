package intmath

import "math/bits"

// Wide is an integer of 192 bits, which adds up products of words without
// reducing them. It is a value, so that it stays in registers.
type Wide struct{ Top, Middle, Bottom uint64 }

// Plus returns s + hi·2^64 + lo.
func (s Wide) Plus(hi, lo uint64) Wide {
	bottom, carry := bits.Add64(s.Bottom, lo, 0)
	middle, carry := bits.Add64(s.Middle, hi, carry)
	top, _ := bits.Add64(s.Top, 0, carry)
	return Wide{top, middle, bottom}
}
