package relaxed

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
)

// A triangle is the products of the terms of a stretch that are due within it.
// They take scalar code. A kernel would be no faster, because its vector loads
// would wait for the stores of those terms to retire.
type triangle[T backend.Word] struct {
	// For both sides, latest holds the terms of the stretch, and near the first
	// taps in reverse.
	latest, near [stretch][2]T
	// weights[i] is 2^(i·Bits) modulo p.
	p       uint64
	weights [3]backend.Twiddle[uint64]
}

func newTriangle[T backend.Word](p T) triangle[T] {
	m := backend.NewModulus(uint64(p))
	word := m.Pow(m.HalfWord.W, uint64(backend.Bits[T]()/32))
	return triangle[T]{p: m.P, weights: [3]backend.Twiddle[uint64]{m.One, m.Twiddle(word), m.Twiddle(m.Mul(word, word))}}
}

// finish adds to a residue the products that are due at a phase of the stretch.
func (t *triangle[T]) finish(start T, phase int) T {
	taps := t.near[stretch-1-phase:]
	terms := t.latest[:len(taps)]
	if backend.Bits[T]() == 64 {
		return t.finishWide(start, terms, taps)
	}
	// low is the sum modulo 2^64, and upper is that of the upper halves.
	low, upper := uint64(start), uint64(0)
	if t.p < 1<<30 { // the products of one side fit 64 bits
		var x, y uint64
		for i := range terms {
			x += uint64(terms[i][0]) * uint64(taps[i][0])
			y += uint64(terms[i][1]) * uint64(taps[i][1])
		}
		low, upper = low+x+y, x>>32+y>>32
	} else {
		for i := range terms {
			x, y := uint64(terms[i][0])*uint64(taps[i][0]), uint64(terms[i][1])*uint64(taps[i][1])
			low, upper = low+x+y, upper+x>>32+y>>32
		}
	}
	// The lower halves sum to far less than 2^64, with room for a residue.
	return T(t.weights[0].Times(t.weights[1].Times(upper, t.p)+low-upper<<32, t.p))
}

func (t *triangle[T]) finishWide(start T, terms, taps [][2]T) T {
	total := intmath.Wide{Bottom: uint64(start)}
	taps = taps[:len(terms)]
	for i := range terms {
		total = total.Plus(bits.Mul64(uint64(terms[i][0]), uint64(taps[i][0])))
		total = total.Plus(bits.Mul64(uint64(terms[i][1]), uint64(taps[i][1])))
	}
	sum := backend.SubMod(t.weights[0].Times(total.Bottom, t.p), t.p-t.weights[1].Times(total.Middle, t.p), t.p)
	return T(backend.SubMod(sum, t.p-t.weights[2].Times(total.Top, t.p), t.p))
}
