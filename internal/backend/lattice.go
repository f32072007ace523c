package backend

// LatticeModulusBits bounds the moduli of the lattice kernels.
const LatticeModulusBits = 62

// MaxTerms is the most products that any class sums with one reduction.
const MaxTerms = 64

// ShortBits bounds the words that Combine takes.
const ShortBits = 50

// Doubt is how near an integer a sum of fractions must be for Quotients to
// report it.
const Doubt = 1.0 / (1 << 30)

// LatticeKernels holds the kernels of lattice cryptography for one class of odd
// modulus.
//
// dst gives the length, a multiple of Width that may be zero. Rows lie stride
// words apart, and each has that length.
type LatticeKernels struct {
	LatticeClass

	// Add sets dst = a + b + k, Sub sets dst = a - b + k, and AddScalar sets
	// dst = a + k, all modulo 2^64. They then take p off whatever is at least p.
	// dst either is an input or overlaps none.
	Add, Sub  func(dst, a, b []uint64, k, p uint64)
	AddScalar func(dst, a []uint64, k, p uint64)

	// In the rest, dst overlaps no input.

	// Mul sets the residues dst = a·b / 2^64, and Products sets dst[i] to the sum
	// of a[t][from+i]·b[t][from+i] / 2^64, for up to Terms values of t. Both return
	// a word as long as their longest operand, or 0 if the class takes any. dst is
	// junk if that is longer than OperandBits.
	Mul      func(dst, a, b []uint64, m *Modulus[uint64]) uint64
	Products func(dst []uint64, a, b [][]uint64, from int, m *Modulus[uint64]) uint64

	// Combine sets the residues dst to start plus the sum of each row times its
	// factor, over 2^CombineShift. start is a residue, and rows hold words of up to
	// ShortBits. CombineLong takes those of up to LatticeModulusBits. There are from 1
	// to Terms/2 factors.
	Combine, CombineLong func(dst, rows []uint64, stride int, factors []Halves, start uint64, m *Modulus[uint64])

	// Quotients sets dst to the floor of the sum of each row over its divisor,
	// with every word, quotient and partial sum rounded to a double, in order. Words
	// are below 2^63 and sums below 2^32. The result has its top bit set if a sum is
	// within Doubt of an integer.
	Quotients func(dst, rows []uint64, stride int, divisors []float64) uint64
}

// Halves is a residue to multiply a word by, and that residue times 2^32 for
// classes that take the upper half of the word by itself.
type Halves = [2]uint64

// LatticeClass describes a family of moduli and what its kernels take.
type LatticeClass struct {
	// The class has the moduli below 2^ModulusBits that no earlier class has.
	ModulusBits int
	// Width is the number of words that the kernels take at a time.
	Width int
	// QuotientBits bounds a product over the modulus, WordBits an operand, and
	// SumBits a sum of residues. Each is 0 where the class has no such limit.
	QuotientBits, WordBits, SumBits int
	// CombineShift gives the power of two that Combine divides by.
	CombineShift int
}

// OperandBits returns the longest operand of a product, for a modulus of so many
// bits. It is at least as long as the modulus.
func (c LatticeClass) OperandBits(modulusBits int) int {
	if c.WordBits == 0 {
		return 64
	}
	return min(c.WordBits, (c.QuotientBits+modulusBits-1)/2)
}

// Terms returns how many products one call may sum, for a modulus of so many
// bits. That leaves room for two more residues.
func (c LatticeClass) Terms(modulusBits int) int {
	if c.SumBits == 0 {
		return MaxTerms
	}
	return min(1<<min(c.SumBits-modulusBits, 30)-2, MaxTerms)
}
