package backend

import (
	"math"
	"math/big"
)

// Vector kernels hold a number of 256 bits as WideLimbs limbs, WideLimbBits apart.
const (
	WideLimbs    = 5
	WideLimbBits = 52
)

// LongBits is the length from which the top limb alone tells how many times a
// modulus goes into a number.
const LongBits = 241

// WideKernels holds the kernels for odd moduli below 2^256.
//
// They work in a strip: a column of vectors, each of Lanes numbers and
// VectorWords words, in a form that only the kernels of that class know. A strip
// overlaps nothing else.
type WideKernels struct {
	WideClass

	// Load sets vector to[i] of the strip to the residues at src[i·stride].
	Load func(strip []uint64, src []Uint256, to []int, stride int, lanes WideLanes)
	// Store writes the residues of vector i at dst[to[i]], for a modulus of at least
	// LongBits. MulStore takes any, and first multiplies by the residues from
	// factors[i·Lanes], over 2^FactorShift.
	Store    func(dst []Uint256, strip []uint64, to []int, lanes WideLanes, m *WideModulus)
	MulStore func(dst []Uint256, strip []uint64, to []int, lanes WideLanes, m *WideModulus, factors []Uint256)

	// Pass[l-1] runs l levels on each of so many nodes, which have 2^l parts of span
	// words. A level turns the halves x and y into x + w·y and x - w·y. Node k takes w
	// from twiddle k of outer, and its halves from twiddles 2k and 2k+1 of inner.
	Pass [2]WidePass
	// Ones is Pass[1] for one node whose first twiddle in each table is 1. First is
	// Pass for such a node as Load left it.
	Ones  WidePass
	First [2]WidePass

	// Mul sets the residues dst = a·b / 2^256, for any a and residues b. The length
	// of dst is a multiple of Lanes. b moves on by step, which is Lanes or 0, for each
	// vector. dst either is an input or overlaps none. It is nil where scalar code wins.
	Mul func(dst, a, b []Uint256, step int, m *WideModulus)
}

// WidePass is a kernel of WideKernels.Pass.
type WidePass = func(strip []uint64, nodes, span int, outer, inner []uint64, m *WideModulus)

// WideLanes says where the lanes of a vector lie: each bit of a lane's number
// moves it on by so many elements.
type WideLanes struct{ One, Two, Four int }

// WideForm is how a class multiplies.
type WideForm int

// The forms.
const (
	// WideWords multiplies four words.
	WideWords WideForm = iota
	// WideIntegers multiplies limbs in [0, 2^52).
	WideIntegers
	// WideDoubles multiplies limbs in [-2^51, 2^51], as doubles.
	WideDoubles
)

// WideClass describes how kernels represent values.
type WideClass struct {
	Lanes int
	Form  WideForm
}

// VectorWords returns the size of a vector of a strip.
func (c WideClass) VectorWords() int {
	if c.Form == WideWords {
		return 4 * c.Lanes
	}
	return WideLimbs * c.Lanes
}

// FactorShift gives the power of two that MulStore divides by.
func (c WideClass) FactorShift() uint {
	if c.Form == WideWords {
		return 256
	}
	return WideLimbs * WideLimbBits
}

// TwiddleWords returns the size of a twiddle.
func (c WideClass) TwiddleWords() int {
	if c.Form == WideWords {
		return 4
	}
	return WideLimbs * WideLimbs
}

// AppendTwiddle appends the twiddle whose Montgomery form is w.
//
// In limbs, that is the residues of w·2^52, w·2^104 and so on, one for each limb
// of the other factor. Their sum of products then needs one step of Montgomery's
// reduction in place of five. Doubles hold the residues nearest to zero.
func (c WideClass) AppendTwiddle(table []uint64, w Uint256, m *WideModulus) []uint64 {
	if c.Form == WideWords {
		return append(table, w.W0, w.W1, w.W2, w.W3)
	}
	w = m.Mul(Uint256{W0: 1}, w)
	for range WideLimbs {
		w = m.Mul(w, m.limbRadix)
		limbs := limbsOf(w)
		if c.Form == WideDoubles {
			if m.Add(w, w).W0%2 == 1 { // doubling wrapped, so w > p/2
				for i := range limbs {
					limbs[i] -= m.Prime.Integers[i]
				}
			}
			limbs = doublesOf(limbs)
		}
		table = append(table, limbs[:]...)
	}
	return table
}

// WideModulus is an odd modulus p below 2^256, with the constants that kernels read.
type WideModulus struct {
	P Uint256
	// NegInverse is -1/p modulo 2^64.
	NegInverse uint64
	// Prime is p. Long is p shifted left until it has at least LongBits, and the
	// values in a strip are kept within a few times that.
	Prime, Long WideConstant
	// Reciprocal is -2^208 / Long.
	Reciprocal float64

	// limbRadix is the Montgomery form of 2^WideLimbBits.
	limbRadix Uint256
}

// WideConstant is a number in both forms of limb.
type WideConstant struct{ Integers, Doubles [WideLimbs]uint64 }

// NewWideModulus returns the constants for an odd p in (0, 2^256).
func NewWideModulus(p *big.Int) *WideModulus {
	inLimbs := func(x *big.Int) WideConstant {
		limbs := limbsOf(Uint256Of(x))
		return WideConstant{limbs, doublesOf(limbs)}
	}
	long := new(big.Int).Lsh(p, uint(max(LongBits-p.BitLen(), 0)))
	size, _ := long.Float64()
	radix := new(big.Int).Lsh(big.NewInt(1), 256+WideLimbBits)
	m := &WideModulus{
		P:          Uint256Of(p),
		NegInverse: 1,
		Prime:      inLimbs(p),
		Long:       inLimbs(long),
		Reciprocal: -(1 << ((WideLimbs - 1) * WideLimbBits)) / size,
		limbRadix:  Uint256Of(radix.Mod(radix, p)),
	}
	for range 6 { // Newton's iteration doubles the correct bits
		m.NegInverse *= 2 + m.NegInverse*m.P.W0
	}
	return m
}

func limbsOf(x Uint256) [WideLimbs]uint64 {
	const mask = 1<<WideLimbBits - 1
	return [...]uint64{x.W0 & mask, (x.W0>>52 | x.W1<<12) & mask, (x.W1>>40 | x.W2<<24) & mask, (x.W2>>28 | x.W3<<36) & mask, x.W3 >> 16}
}

// doublesOf carries signed limbs until each is in [-2^51, 2^51).
func doublesOf(limbs [WideLimbs]uint64) (doubles [WideLimbs]uint64) {
	var carry int64
	for i, limb := range limbs {
		sum := int64(limb) + carry
		carry = (sum + 1<<(WideLimbBits-1)) >> WideLimbBits
		doubles[i] = math.Float64bits(float64(sum - carry<<WideLimbBits))
	}
	return doubles
}
