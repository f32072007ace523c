package arith

import (
	"math"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// lazy is the additive half of the integer rings. A lane holds its value
// modulo 2^Bits, so a range may reach below zero; only its width is limited.
type lazy struct {
	u simd.Unit
	constants
	// capacity is how many times the largest modulus fits a word.
	capacity float64
	// centred is set if the multiplier is signed, so ranges straddle zero.
	centred bool
	// plusP has the sum with p of any value that gets it for nothing.
	plusP map[ir.Vec]ir.Vec
}

// multiple returns k·p for a whole k ≥ 1.
func (r *lazy) multiple(k float64) ir.Vec {
	if k == 1 {
		return r.field("P")
	}
	half := math.Floor(k / 2)
	return r.u.Add(r.multiple(half), r.multiple(k-half))
}

// value is the one place where integer values are made, so none escapes the check.
func (r *lazy) value(vec ir.Vec, lo, hi float64) Value {
	v := Value{vec, Range{lo, hi}}
	v.require(Range{lo, lo + r.capacity}, "a lane")
	return v
}

// shift adds k·p.
func (r *lazy) shift(v Value, k float64) Value {
	switch {
	case k == 1 && r.plusP[v.Vec] != nil:
		v.Vec = r.plusP[v.Vec]
	case k > 0:
		v.Vec = r.u.Add(v.Vec, r.multiple(k))
	case k < 0:
		v.Vec = r.u.Sub(v.Vec, r.multiple(-k))
	}
	return r.value(v.Vec, v.Lo+k, v.Hi+k)
}

// halve narrows a range of width up to 2h to [0, h) in two instructions: one
// moves the lanes by h·p, and one picks whichever is not negative. A centred
// ring that can multiply by a sign moves each lane towards zero instead.
func (r *lazy) halve(v Value) Value {
	h := math.Ceil(v.width() / 2)
	Range{0, 2 * h}.require(Range{0, r.capacity}, "a reduction")
	if signs, ok := r.u.(simd.SignedMultiplier); ok && r.centred && h == 2 && v.within(Range{-h, h}) {
		return r.value(r.u.Sub(v.Vec, signs.MulSign(r.field("P"), v.Vec)), -1, 1)
	}
	if v.within(Range{-h, h}) {
		return r.value(r.u.Unwrap(v.Vec, r.u.Add(v.Vec, r.multiple(h))), 0, h)
	}
	v = r.shift(v, -v.Lo)
	return r.value(r.u.Unwrap(r.u.Sub(v.Vec, r.multiple(h)), v.Vec), 0, h)
}

// fit brings v into a range with the fewest instructions.
func (r *lazy) fit(v Value, to Range) Value {
	for v.width() > to.width() {
		v = r.halve(v)
	}
	v = r.shift(v, v.distanceTo(to))
	v.require(to, "a reduced value")
	return v
}

// span returns the range of a width that suits the multiplier.
func (r *lazy) span(width float64) Range {
	if r.centred && width > 1 {
		return Range{-width / 2, width / 2}
	}
	return Range{0, width}
}

// formRange keeps forward values as wide as the multiplier takes them, and
// inverse values narrow enough to add.
func (r *lazy) formRange(f Form) Range {
	switch f {
	case ForwardValues:
		return r.span(r.capacity)
	case InverseValues:
		return r.span(max(r.capacity/2, 1))
	}
	return residues
}

// Read implements Ring.
func (r *lazy) Read(v ir.Vec, f Form) Value { return r.value(v, r.formRange(f).Lo, r.formRange(f).Hi) }

// Write implements Ring.
func (r *lazy) Write(v Value, f Form) ir.Vec { return r.fit(v, r.formRange(f)).Vec }

// makeRoom narrows a and b until their sum fits a lane.
func (r *lazy) makeRoom(a, b Value) (Value, Value) {
	for a.width()+b.width() > r.capacity {
		wider := &a
		if b.width() > a.width() {
			wider = &b
		}
		*wider = r.fit(*wider, r.span(math.Ceil(wider.width()/2)))
	}
	return a, b
}

// Add implements Ring.
func (r *lazy) Add(a, b Value) Value {
	if r.capacity == 1 {
		return r.subExactly(a.Vec, r.u.Sub(r.field("P"), b.Vec))
	}
	a, b = r.makeRoom(a, b)
	return r.value(r.u.Add(a.Vec, b.Vec), a.Lo+b.Lo, a.Hi+b.Hi)
}

// Sub implements Ring.
func (r *lazy) Sub(a, b Value) Value {
	if r.capacity == 1 {
		return r.subExactly(a.Vec, b.Vec)
	}
	a, b = r.makeRoom(a, b)
	return r.value(r.u.Sub(a.Vec, b.Vec), a.Lo-b.Hi, a.Hi-b.Lo)
}

// subExactly serves moduli that fill the word: it takes a < p and b ≤ p, and
// finds the borrow by comparing.
func (r *lazy) subExactly(a, b ir.Vec) Value {
	return r.value(r.u.AddIfBelow(r.u.Sub(a, b), r.field("P"), a, b), 0, 1)
}

// Shrink implements Ring. Integers are reduced at each addition anyway.
func (r *lazy) Shrink(v Value) Value { return v }

// Unify implements Ring.
func (r *lazy) Unify(a, b Value) (Value, Value) {
	both := r.span(max(a.width(), b.width()))
	if a.Range == b.Range {
		both = a.Range
	}
	return Value{r.fit(a, both).Vec, both}, Value{r.fit(b, both).Vec, both}
}

// Operand implements Ring.
func (r *lazy) Operand(v Value) Value { return r.fit(v, residues) }
