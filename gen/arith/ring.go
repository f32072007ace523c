// Package arith is modular arithmetic on vectors, for each instruction set and
// class of modulus.
//
// Every value carries its range as multiples of the modulus p. A ring reduces
// only when an operation would not fit, and panics, which fails generation, if
// a lane could overflow for the largest modulus of its class.
package arith

import (
	"fmt"
	"reflect"

	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
	"github.com/butterfly/butterfly/internal/backend"
)

// Range bounds a value to [Lo·p, Hi·p).
type Range struct{ Lo, Hi float64 }

// residues is the range of fully reduced values.
var residues = Range{0, 1}

func (r Range) width() float64 { return r.Hi - r.Lo }

func (r Range) magnitude() float64 { return max(-r.Lo, r.Hi) }

// distanceTo returns the least multiple of p that moves r into a wider range.
func (r Range) distanceTo(outer Range) float64 { return max(outer.Lo-r.Lo, 0) + min(outer.Hi-r.Hi, 0) }

func (r Range) within(outer Range) bool { return outer.Lo <= r.Lo && r.Hi <= outer.Hi }

// require stops generation unless r lies within outer.
func (r Range) require(outer Range, what string) {
	if !r.within(outer) {
		panic(fmt.Sprintf("%s may overflow: [%gp, %gp) is outside [%gp, %gp)", what, r.Lo, r.Hi, outer.Lo, outer.Hi))
	}
}

// Value is a vector of numbers modulo p, with their range.
type Value struct {
	Vec ir.Vec
	Range
}

// Rearranged returns v's range on another vector that holds only lanes of v,
// or of values with the same range.
func (v Value) Rearranged(vec ir.Vec) Value { return Value{vec, v.Range} }

// Twiddle multiplies by a vector of fixed factors.
type Twiddle func(Value) Value

// Form is how a slice holds values, as the contract describes.
type Form int

// The forms.
const (
	Residues Form = iota
	ForwardValues
	InverseValues
)

// Ring is the arithmetic that the passes are written over.
type Ring interface {
	// Class describes the ring to the contract.
	Class() backend.Class

	// Read and Write convert from and to what a slice holds.
	Read(v ir.Vec, f Form) Value
	Write(v Value, f Form) ir.Vec

	Add(a, b Value) Value
	Sub(a, b Value) Value
	// Shrink reduces a value that several additions will build on, if that
	// saves reducing their results.
	Shrink(v Value) Value
	// Unify gives two values one range, so that their lanes can mix.
	Unify(a, b Value) (Value, Value)

	// TableTwiddle takes the entries of a backend.Table, and Factor the fields
	// of a backend.Twiddle.
	TableTwiddle(w, q ir.Vec) Twiddle
	Factor(w, q ir.Vec) Twiddle
	// MulWords multiplies arbitrary words by a backend.Twiddle.
	MulWords(words, w, q ir.Vec) Value
	// Reduce brings arbitrary words into range, more cheaply than MulWords. It
	// needs p > 1, and in 64-bit lanes p > 2^32.
	Reduce(words ir.Vec) Value

	// Mul multiplies residues modulo any p.
	Mul(a, b ir.Vec) Value
	// MulMontgomery returns a·b / 2^Bits for residues b.
	MulMontgomery(a Value, b ir.Vec) Value
	// Operand reduces v enough for SumOfProducts.
	Operand(v Value) Value
	// SumOfProducts returns the sum of a[i]·b[i] / R, reducing as seldom as
	// the lanes allow.
	SumOfProducts(a, b []Value) Value
}

// ShortBits is the width of the words that a ShortMultiplier takes.
const ShortBits = 52

// ShortMultiplier is a ring whose multiplier is narrower than its lanes.
type ShortMultiplier interface {
	// MulShort is MulWords for words below 2^ShortBits, in half the work.
	MulShort(words, w, q ir.Vec) Value
}

// ResidueAdder is a ring that adds residues more cheaply outside its working form.
type ResidueAdder interface {
	// PlusResidues returns the residues of a + b, for residues b.
	PlusResidues(a Value, b ir.Vec) ir.Vec
}

// Constructor makes a ring for one kernel, whose backend.Modulus is at m.
type Constructor func(u simd.Unit, m ir.Address) Ring

// constants reads the fields of a backend.Modulus.
type constants struct {
	unit simd.Unit
	at   ir.Address
}

func (c constants) field(path ...string) ir.Vec {
	t, at := reflect.TypeFor[backend.Modulus[uint32]](), c.at
	if c.unit.Shape().Bits == 64 {
		t = reflect.TypeFor[backend.Modulus[uint64]]()
	}
	for _, name := range path {
		field, ok := t.FieldByName(name)
		if !ok {
			panic("the modulus has no field " + name)
		}
		t, at = field.Type, at.Plus(int(field.Offset))
	}
	at.Constant = true
	return c.unit.Repeat(at, 1)
}

func (c constants) twiddle(name string) (w, q ir.Vec) { return c.field(name, "W"), c.field(name, "Q") }
