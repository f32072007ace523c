package arith

import (
	"fmt"
	"math"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// integer multiplies with the unsigned products that every target has. The
// other integer rings build on it and replace what they can do faster.
type integer struct {
	lazy
	mul                   simd.Multiplier
	wordBits, modulusBits int
}

// Integer returns the ring for moduli below 2^modulusBits, in integer lanes.
func Integer(modulusBits int) Constructor {
	return func(u simd.Unit, m ir.Address) Ring {
		mul, _ := u.(simd.Multiplier) // without one, the ring still adds
		r := newInteger(u, m, mul, u.Shape().Bits, modulusBits)
		if doubling, ok := u.(simd.DoublingMultiplier); ok && r.capacity > 1 {
			r.centred = true
			return &signed{r, doubling}
		}
		if halves, ok := u.(simd.HalfMultiplier); ok && r.wordBits == 64 && r.capacity >= 4 {
			return &truncating{r, halves}
		}
		return r
	}
}

func newInteger(u simd.Unit, m ir.Address, mul simd.Multiplier, wordBits, modulusBits int) *integer {
	capacity := math.Ldexp(1, wordBits-modulusBits)
	residues.require(Range{0, capacity}, "a residue")
	return &integer{lazy{u: u, constants: constants{u, m}, capacity: capacity}, mul, wordBits, modulusBits}
}

// Class implements Ring.
func (r *integer) Class() backend.Class {
	return backend.Class{
		Name:         fmt.Sprint("int", r.modulusBits),
		ModulusBits:  r.modulusBits,
		ProductShift: r.wordBits,
		Encoding:     backend.EncodingShoup,
	}
}

// TableTwiddle implements Ring.
func (r *integer) TableTwiddle(w, q ir.Vec) Twiddle { return r.Factor(w, q) }

// Factor implements Ring.
func (r *integer) Factor(w, q ir.Vec) Twiddle {
	return func(v Value) Value { return r.MulWords(r.words(v), w, q) }
}

// words moves v to where its lanes can be read as unsigned.
func (r *integer) words(v Value) ir.Vec { return r.fit(v, Range{0, r.capacity}).Vec }

func (r *integer) mulHigh(a, b ir.Vec) ir.Vec { return r.mul.High(r.mul.MulWide(simd.Wide{}, a, b)) }

// remainder returns x·w - quotient·p, which the caller knows to fit a word.
func (r *integer) remainder(x, w, quotient ir.Vec) ir.Vec {
	return r.mul.MulLowSub(r.mul.MulLow(x, w), quotient, r.field("P"))
}

// MulWords implements Ring. The quotient is exact or one too low. If 2p does
// not fit a word, it tells the two apart as backend.Twiddle.Times does.
func (r *integer) MulWords(words, w, q ir.Vec) Value {
	product := r.mul.MulWide(simd.Wide{}, words, q)
	remainder := r.remainder(words, w, r.mul.High(product))
	if r.capacity > 1 {
		return r.value(remainder, 0, 2)
	}
	lower := r.u.Sub(remainder, r.field("P"))
	return r.value(r.u.AddIfBelow(lower, r.field("P"), r.mul.Low(product), lower), 0, 1)
}

// Reduce implements Ring. It is MulWords by 1, less the product by 1.
func (r *integer) Reduce(words ir.Vec) Value {
	one, q := r.twiddle("One")
	if r.capacity == 1 {
		return r.MulWords(words, one, q)
	}
	return r.value(r.mul.MulLowSub(words, r.mulHigh(words, q), r.field("P")), 0, 2)
}

// Mul implements Ring, by the division of backend.Modulus.Mul.
func (r *integer) Mul(a, b ir.Vec) Value {
	u, shift := r.u, r.field("Shift")
	divisor := u.ShiftLeftBy(r.field("P"), shift)
	product := r.mul.MulWide(simd.Wide{}, a, u.ShiftLeftBy(b, shift))
	estimate := r.mul.MulWide(product, r.mul.High(product), r.field("Reciprocal"))
	rest := r.mul.MulLowSub(u.Sub(r.mul.Low(product), divisor), r.mul.High(estimate), divisor)
	rest = u.AddIfBelow(rest, divisor, r.mul.Low(estimate), rest)
	return r.value(u.ShiftRightBy(u.Min(rest, u.Sub(rest, divisor)), shift), 0, 1)
}

// MulMontgomery implements Ring.
func (r *integer) MulMontgomery(a Value, b ir.Vec) Value {
	return r.SumOfProducts([]Value{r.fit(a, Range{0, r.capacity})}, []Value{r.Read(b, Residues)})
}

// cancelling is the heart of Montgomery's reduction: it returns the high word
// of the multiple of p that has the same low word as w.
func (r *integer) cancelling(w simd.Wide) ir.Vec {
	if wide, ok := r.mul.(simd.WideMultiplier); ok {
		return r.mul.High(wide.MulWideByLow(wide.MulWideByLow(w, r.field("Inverse")), r.field("P")))
	}
	return r.mulHigh(r.mul.MulLow(r.mul.Low(w), r.field("Inverse")), r.field("P"))
}

// SumOfProducts implements Ring. It sums in double width for as long as the
// high word stays within capacity, which is capacity² products of residues.
func (r *integer) SumOfProducts(a, b []Value) Value {
	var sum simd.Wide
	bound, terms := 0.0, 0 // of the high word
	for ; terms < len(a); terms++ {
		x, y := a[terms], b[terms]
		x.require(Range{0, r.capacity}, "a factor")
		y.require(Range{0, r.capacity}, "a factor")
		next := bound + x.Hi*y.Hi/r.capacity
		if terms > 0 && next > r.capacity {
			break
		}
		sum, bound = r.mul.MulWide(sum, x.Vec, y.Vec), next
	}
	total := r.Sub(r.value(r.mul.High(sum), 0, math.Ceil(bound)), r.value(r.cancelling(sum), 0, 1))
	if terms < len(a) {
		return r.Add(total, r.SumOfProducts(a[terms:], b[terms:]))
	}
	return total
}
