package arith

import (
	"github.com/butterfly/butterfly/gen/ir"
	"github.com/butterfly/butterfly/gen/simd"
)

// RunningSum adds up products of residues across the rounds of a loop.
type RunningSum interface {
	// Add adds each a[i]·b[i].
	Add(a, b []Value)
	// Total returns the sum over R.
	Total() Value
}

// NewRunningSum returns an empty sum.
func NewRunningSum(f *ir.Func, u simd.Unit, r Ring) RunningSum {
	switch r := r.(type) {
	case *truncating:
		return newHalvesSum(f, r.integer, r)
	case *goldilocks: // whose own factors take long to set up
		return newHalvesSum(f, r.integer, r.integer)
	case *integer:
		if _, ok := u.(simd.HalfMultiplier); ok && r.wordBits == 64 {
			return newHalvesSum(f, r, r)
		}
	}
	return reducedSum{f, r, f.Variable(u.Literal(0))}
}

// A reducedSum is reduced in every round, and kept as inverse values.
type reducedSum struct {
	f    *ir.Func
	ring Ring
	sum  ir.Variable
}

// Add implements RunningSum.
func (s reducedSum) Add(a, b []Value) {
	products := s.ring.SumOfProducts(a, b)
	s.f.Set(s.sum, s.ring.Write(s.ring.Add(s.Total(), products), InverseValues))
}

// Total implements RunningSum.
func (s reducedSum) Total() Value { return s.ring.Read(s.f.Get(s.sum), InverseValues) }

// A halvesSum is for 64-bit lanes that multiply by their halves. It carries and
// reduces only at the end, and holds up to 2^29 products.
//
// Column k sums the products of weight 2^(32k) modulo 2^64, and their upper halves
// apart. The difference of those two is the sum of the lower halves.
type halvesSum struct {
	*integer
	f *ir.Func
	// ring reduces the total.
	ring           Ring
	wholes, uppers [3]ir.Variable
}

func newHalvesSum(f *ir.Func, r *integer, ring Ring) *halvesSum {
	s := &halvesSum{integer: r, f: f, ring: ring}
	for k := range s.wholes {
		s.wholes[k], s.uppers[k] = f.Variable(r.u.Literal(0)), f.Variable(r.u.Literal(0))
	}
	return s
}

// Add implements RunningSum.
func (s *halvesSum) Add(a, b []Value) {
	u, h := s.u, s.u.(simd.HalfMultiplier)
	var columns [3][]ir.Vec
	for i := range a {
		a[i].require(residues, "a factor")
		b[i].require(residues, "a factor")
		for j, x := range []ir.Vec{a[i].Vec, h.UpperHalf(a[i].Vec)} {
			for k, y := range []ir.Vec{b[i].Vec, h.UpperHalf(b[i].Vec)} {
				columns[j+k] = append(columns[j+k], h.MulHalves(x, y))
			}
		}
	}
	for k, products := range columns {
		// Each upper half among the factors leaves the spare bits of the modulus.
		fit := 1 << (k * (s.wordBits - s.modulusBits))
		whole, upper := s.f.Get(s.wholes[k]), s.f.Get(s.uppers[k])
		for ; len(products) > 0; products = products[min(fit, len(products)):] {
			group := products[0]
			for _, x := range products[1:min(fit, len(products))] {
				group = u.Add(group, x)
			}
			whole, upper = u.Add(whole, group), u.Add(upper, u.ShiftRight(group, 32))
		}
		s.f.Set(s.wholes[k], whole)
		s.f.Set(s.uppers[k], upper)
	}
}

// Total implements RunningSum. It gathers the digits of base 2^32, of which the lowest
// two are the word that R divides.
func (s *halvesSum) Total() Value {
	u, r := s.u, s.ring
	raised := func(x ir.Vec) ir.Vec { return u.ShiftLeftBy(x, u.Literal(32)) }
	lower := func(k int) ir.Vec { return u.Sub(s.f.Get(s.wholes[k]), raised(s.f.Get(s.uppers[k]))) }
	second := u.Add(u.Add(s.f.Get(s.uppers[0]), lower(1)), u.ShiftRight(lower(0), 32))
	third := u.Add(u.Add(s.f.Get(s.uppers[1]), lower(2)), u.ShiftRight(second, 32))
	word := u.Add(s.f.Get(s.wholes[0]), raised(s.f.Get(s.wholes[1])))
	times := func(words ir.Vec, name string) Value {
		w, q := s.twiddle(name)
		return r.MulWords(words, w, q)
	}
	return r.Add(r.Add(times(word, "InverseRadix"), times(s.f.Get(s.uppers[2]), "HalfWord")), times(third, "One"))
}
