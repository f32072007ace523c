package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// Sum is a running sum of products, in a layout that only its Summer knows.
type Sum []ir.Vec

// Summer sums as many products as a loop gives it, and reduces once. The number
// of terms is known only at run time, so the limits are those that its class
// gives the caller.
type Summer interface {
	Class() backend.LatticeClass
	// Start returns a sum that holds a residue.
	Start(residues ir.Vec) Sum
	// Add returns s + a·b.
	Add(s Sum, a, b ir.Vec) Sum
	// Montgomery returns the residues of s / 2^64, and Combined those of
	// s / 2^CombineShift.
	Montgomery(s Sum) ir.Vec
	Combined(s Sum) ir.Vec
}

// SummerConstructor makes a Summer for one kernel, whose backend.Modulus is at m.
type SummerConstructor func(u simd.Unit, m ir.Address) Summer

// floatSums reduces each product to within p of zero, so their sum is exact for
// as long as it is below 2^53.
type floatSums struct{ ring *float }

// FloatSums returns the Summer for moduli below 2^50 in double-precision lanes.
func FloatSums(u simd.Unit, m ir.Address) Summer { return floatSums{&float{u, constants{u, m}}} }

// Class implements Summer. Quotients stay within the ring's maxQuotient.
func (floatSums) Class() backend.LatticeClass {
	return backend.LatticeClass{ModulusBits: floatModulusBits, QuotientBits: 51, WordBits: floatModulusBits, SumBits: 53}
}

// Start implements Summer.
func (f floatSums) Start(residues ir.Vec) Sum { return Sum{f.ring.toDouble(residues)} }

// Add implements Summer.
func (f floatSums) Add(s Sum, a, b ir.Vec) Sum {
	return Sum{f.ring.u.FAdd(s[0], f.ring.mul(f.ring.Read(a, Residues), f.ring.Read(b, Residues)).Vec)}
}

// Montgomery implements Summer.
func (f floatSums) Montgomery(s Sum) ir.Vec {
	r := f.ring
	return r.Write(r.Factor(r.twiddle("InverseRadix"))(r.value(s[0], maxExact)), Residues)
}

// Combined implements Summer.
func (f floatSums) Combined(s Sum) ir.Vec {
	return f.ring.Write(f.ring.value(s[0], maxExact), Residues)
}

// integerSums keeps a sum in two words.
type integerSums struct{ ring *truncating }

// IntegerSums returns the Summer for moduli from 2^50 in x86's integer lanes.
func IntegerSums(u simd.Unit, m ir.Address) Summer {
	return integerSums{Integer(backend.LatticeModulusBits)(u, m).(*truncating)}
}

// Class implements Summer. For a modulus of b bits, a product is below 2^(62+b).
func (integerSums) Class() backend.LatticeClass {
	return backend.LatticeClass{ModulusBits: backend.LatticeModulusBits, QuotientBits: 63, WordBits: 62, SumBits: 66, CombineShift: 64}
}

// Start implements Summer.
func (n integerSums) Start(residues ir.Vec) Sum { return Sum{residues, n.ring.u.Literal(0)} }

// Add implements Summer.
func (n integerSums) Add(s Sum, a, b ir.Vec) Sum {
	sum := n.ring.mul.MulWide(simd.Wide{s[0], s[1]}, a, b)
	return Sum{sum[0], sum[1]}
}

// Montgomery implements Summer.
func (n integerSums) Montgomery(s Sum) ir.Vec {
	r := n.ring
	return r.Write(r.Sub(r.Reduce(s[1]), r.value(r.cancelling(simd.Wide{s[0], s[1]}), 0, 1)), Residues)
}

// Combined implements Summer.
func (n integerSums) Combined(s Sum) ir.Vec { return n.Montgomery(s) }

// limbSums keeps a column for each 52 bits of the sum, and never carries: the
// 12 spare bits of a lane hold backend.MaxTerms products many times over.
type limbSums struct {
	constants
	simd.Multiplier52
	// wide is set if operands and the modulus have a second limb.
	wide bool
}

// NarrowSums returns the Summer for moduli below 2^50 on AVX-512 IFMA.
func NarrowSums(u simd.Unit, m ir.Address) Summer {
	return limbSums{constants{u, m}, u.(simd.Multiplier52), false}
}

// WideSums returns the Summer for moduli from 2^50 on AVX-512 IFMA.
func WideSums(u simd.Unit, m ir.Address) Summer {
	return limbSums{constants{u, m}, u.(simd.Multiplier52), true}
}

// Class implements Summer. A narrow sum of 2^6 products stays below p·2^63.
func (l limbSums) Class() backend.LatticeClass {
	if l.wide {
		return backend.LatticeClass{ModulusBits: backend.LatticeModulusBits, CombineShift: 64}
	}
	return backend.LatticeClass{ModulusBits: floatModulusBits, QuotientBits: 57, WordBits: 52, CombineShift: 64}
}

// Start implements Summer. It adds p·2^52, so that reducing cannot go below zero.
func (l limbSums) Start(residues ir.Vec) Sum {
	if l.wide {
		return Sum{residues, l.field("P"), l.unit.Literal(0)}
	}
	return Sum{residues, l.field("P")}
}

func (l limbSums) upperLimb(a ir.Vec) ir.Vec { return l.unit.ShiftRight(a, 52) }

// Add implements Summer.
func (l limbSums) Add(s Sum, a, b ir.Vec) Sum {
	low, middle := l.MulAddLow52(s[0], a, b), l.MulAddHigh52(s[1], a, b)
	if !l.wide {
		return Sum{low, middle}
	}
	upperA, upperB := l.upperLimb(a), l.upperLimb(b)
	middle = l.MulAddLow52(l.MulAddLow52(middle, a, upperB), upperA, b)
	return Sum{low, middle, l.MulAddLow52(l.MulAddHigh52(l.MulAddHigh52(s[2], a, upperB), upperA, b), upperA, upperB)}
}

// cancelling returns the multiple of p that ends in the same bits as x, less
// those bits. There are at most 52.
func (l limbSums) cancelling(x ir.Vec, bits int) ir.Vec {
	u, p := l.unit, l.field("P")
	multiplier := l.MulAddLow52(u.Literal(0), x, u.ShiftLeftBy(l.field("Inverse"), u.Literal(uint64(52-bits))))
	upper := u.Literal(0)
	if l.wide {
		upper = u.(simd.Multiplier).MulLow(multiplier, l.upperLimb(p))
	}
	return l.MulAddHigh52(upper, multiplier, p)
}

// Montgomery implements Summer, by dividing by 2^52 and then by 2^12. A wide sum
// first has its top column, which is below 2^31, folded into the others. That
// leaves it below p·2^63 too.
func (l limbSums) Montgomery(s Sum) ir.Vec {
	u, low, high := l.unit, s[0], s[1]
	if l.wide {
		weight := l.topWeight()
		low = l.MulAddLow52(low, s[2], weight)
		high = l.MulAddLow52(l.MulAddHigh52(high, s[2], weight), s[2], l.upperLimb(weight))
	}
	x := u.Sub(u.Add(high, l.upperLimb(low)), l.cancelling(low, 52))
	x = u.Sub(u.ShiftRight(x, 12), l.cancelling(x, 12))
	return u.Unwrap(x, u.Add(x, l.field("P")))
}

// topWeight returns 2^104 modulo p, or that plus p. The companion of 2^32 gives
// the remainder of 2^96, and its top bits are the companion of 2^8.
func (l limbSums) topWeight() ir.Vec {
	u, p := l.unit, l.field("P")
	mul := u.(simd.Multiplier)
	weight := mul.MulLowSub(u.Literal(0), l.field("HalfWord", "Q"), p)
	quotient := mul.High(mul.MulWide(simd.Wide{}, weight, u.ShiftRight(l.field("HalfWord", "Q"), 24)))
	return mul.MulLowSub(u.ShiftLeftBy(weight, u.Literal(8)), quotient, p)
}

// Combined implements Summer.
func (l limbSums) Combined(s Sum) ir.Vec { return l.Montgomery(s) }
