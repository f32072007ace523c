// Package simd names the vector operations that the emitters offer to the
// modular arithmetic. What only one instruction set has is an interface of its
// own, so the arithmetic can use it where it exists.
package simd

import "github.com/butterfly/butterfly/gen/ir"

// Target is an instruction set, with the assembly file being written for it.
type Target interface {
	ir.Machine
	// Unit returns the operations on lanes of 32 or 64 bits, for one kernel.
	Unit(f *ir.Func, bits int) Unit
	// Assembly returns the kernels compiled so far, or an error if one uses a
	// register or an instruction that the target lacks.
	Assembly() ([]byte, error)
}

// Shape is the geometry of a vector unit.
type Shape struct {
	Bits, Lanes, Registers int
}

// WordBytes returns the size of a lane.
func (s Shape) WordBytes() int { return s.Bits / 8 }

// VectorBytes returns the size of a vector.
func (s Shape) VectorBytes() int { return s.Lanes * s.Bits / 8 }

// Unit adds operations on vectors of one lane width to a kernel.
type Unit interface {
	Shape() Shape
	Memory
	Shuffles
	Integers
	Floats
}

// Memory moves values in and out of vectors.
type Memory interface {
	Load(at ir.Address) ir.Vec
	// LoadAmid is Load where the word after the vector may be read too.
	LoadAmid(at ir.Address) ir.Vec
	// LoadWindows returns the Lanes vectors that start 1 to Lanes words past an
	// address, which is aligned to two vectors. The last comes first.
	LoadWindows(at ir.Address) []ir.Vec
	Store(at ir.Address, v ir.Vec)
	// Prefetch may start to load the cache line at any address.
	Prefetch(at ir.Address)
	// Repeat fills a vector with copies of a power of two of words, and reads
	// only those.
	Repeat(at ir.Address, words int) ir.Vec
	// Literal and Argument fill a vector with one word.
	Literal(word uint64) ir.Vec
	Argument(name string) ir.Vec
	// Return makes the first lane the result of the kernel.
	Return(v ir.Vec)
}

// Shuffles move lanes.
type Shuffles interface {
	// Zip returns a0 b0 a1 b1 ... as two vectors, and Unzip undoes it.
	Zip(a, b ir.Vec) (lo, hi ir.Vec)
	Unzip(lo, hi ir.Vec) (a, b ir.Vec)
	// Window returns one vector of lo followed by hi, from lane start ≤ Lanes.
	Window(lo, hi ir.Vec, start int) ir.Vec
}

// Integers is arithmetic modulo 2^Bits. Comparisons are unsigned.
type Integers interface {
	Add(a, b ir.Vec) ir.Vec
	Sub(a, b ir.Vec) ir.Vec
	And(a, b ir.Vec) ir.Vec
	Or(a, b ir.Vec) ir.Vec
	Xor(a, b ir.Vec) ir.Vec
	Min(a, b ir.Vec) ir.Vec
	// Unwrap returns lower where its top bit is clear, and upper elsewhere. The
	// two differ by at most 2^(Bits-1), so that is also the lesser of them.
	Unwrap(lower, upper ir.Vec) ir.Vec
	// AddIfBelow returns x + y where a < b, and x elsewhere.
	AddIfBelow(x, y, a, b ir.Vec) ir.Vec
	// AddIfNegative returns x + y where the top bit of x is set, and x elsewhere.
	AddIfNegative(x, y ir.Vec) ir.Vec
	ShiftLeft(a ir.Vec, bits int) ir.Vec
	ShiftRight(a ir.Vec, bits int) ir.Vec
	ShiftLeftBy(a, bits ir.Vec) ir.Vec
	ShiftRightBy(a, bits ir.Vec) ir.Vec
}

// Floats is arithmetic in the precision of the lanes, rounded once to nearest.
type Floats interface {
	FAdd(a, b ir.Vec) ir.Vec
	FSub(a, b ir.Vec) ir.Vec
	FMul(a, b ir.Vec) ir.Vec
	FDiv(a, b ir.Vec) ir.Vec
	// FMulAdd returns c + a·b, and FMulSub returns c - a·b.
	FMulAdd(c, a, b ir.Vec) ir.Vec
	FMulSub(c, a, b ir.Vec) ir.Vec
}

// Truncator turns doubles into signed 64-bit integers, which AVX2 cannot.
type Truncator interface {
	Truncate(a ir.Vec) ir.Vec
}

// Wide is a vector of double-width products, in a layout that only the
// Multiplier that made it knows. The zero Wide is zero.
type Wide [3]ir.Vec

// Multiplier multiplies unsigned words of some width, which may be less than
// that of a lane.
type Multiplier interface {
	// MulLow returns the low word of a·b, and MulLowSub that of c - a·b.
	MulLow(a, b ir.Vec) ir.Vec
	MulLowSub(c, a, b ir.Vec) ir.Vec
	// MulWide returns sum + a·b, modulo two words.
	MulWide(sum Wide, a, b ir.Vec) Wide
	High(w Wide) ir.Vec
	Low(w Wide) ir.Vec
}

// HalfMultiplier multiplies 64-bit lanes by their 32-bit halves, as x86 does.
type HalfMultiplier interface {
	// MulHalves returns the full product of the low halves.
	MulHalves(a, b ir.Vec) ir.Vec
	// UpperHalf moves the high half to where MulHalves reads it.
	UpperHalf(a ir.Vec) ir.Vec
}

// WideMultiplier can multiply the low words of a Wide where they are.
type WideMultiplier interface {
	MulWideByLow(w Wide, b ir.Vec) Wide
}

// DigitMultiplier reads a 32-bit lane as two signed 16-bit digits, as x86 can.
type DigitMultiplier interface {
	// MulDigits returns the product of the low digits plus that of the high ones.
	MulDigits(a, b ir.Vec) ir.Vec
	// MulDigitsAdd adds c to that, which on AVX-512 is free and needs VNNI.
	MulDigitsAdd(c, a, b ir.Vec) ir.Vec
}

// SignedMultiplier reads 32-bit lanes as signed, on AVX2.
type SignedMultiplier interface {
	// MulWideSigned is Multiplier.MulWide for signed factors.
	MulWideSigned(sum Wide, a, b ir.Vec) Wide
	// MulSign returns a times the sign of b, which is -1, 0 or 1.
	MulSign(a, b ir.Vec) ir.Vec
}

// Multiplier52 is AVX-512 IFMA, which reads the low 52 bits of each factor.
type Multiplier52 interface {
	// MulAddLow52 and MulAddHigh52 add 52 bits of a·b to all 64 of c.
	MulAddLow52(c, a, b ir.Vec) ir.Vec
	MulAddHigh52(c, a, b ir.Vec) ir.Vec
}

// DoublingMultiplier is the signed high product of NEON, on 32-bit lanes.
type DoublingMultiplier interface {
	// MulDoublingHigh returns ⌊a·b / 2^31⌋, and MulDoublingRounded returns the
	// nearest integer. One factor must not be -2^31.
	MulDoublingHigh(a, b ir.Vec) ir.Vec
	MulDoublingRounded(a, b ir.Vec) ir.Vec
	// HalveRounded returns the unsigned (a + 1) / 2, without overflow.
	HalveRounded(a ir.Vec) ir.Vec
	// HalveDifference returns the signed ⌊(a - b) / 2⌋, without overflow.
	HalveDifference(a, b ir.Vec) ir.Vec
}
