package product

import (
	"math"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// findNarrow gives a ring of 64-bit words the one of 32-bit words for the same
// modulus, if that exists and is faster from some length on.
func (r *Ring[T]) findNarrow() {
	m := uint64(r.Modulus.P)
	if backend.Bits[T]() == 32 || m > math.MaxUint32 {
		return
	}
	narrow := newRing(r.set, uint32(m))
	from := math.MaxInt
	for n := 1 << 12; n > AlwaysSchoolbook && narrow.LinearCost(n, n)+narrow.conversionCost(4*n) < r.LinearCost(n, n); n /= 2 {
		from = n
	}
	if from < math.MaxInt { // only now, as the costs above are those without it
		r.narrow, r.narrowFrom = narrow, from
	}
}

// conversionCost is that of a NarrowCall with so many words in and out.
func (r *Ring[T]) conversionCost(words int) float64 { return 3*callCost + r.PointwiseCost(words) }

// Narrow returns the ring of 32-bit words for the same modulus if work on inputs
// of so many terms is faster there, and otherwise nil.
func (r *Ring[T]) Narrow(terms int) *Ring[uint32] {
	if terms < r.narrowFrom {
		return nil
	}
	return r.narrow
}

// NarrowCall is borrowed memory for a call of the ring that [Ring.Narrow] returns.
type NarrowCall[T backend.Word] struct {
	// A and B are the residues of the inputs, and Dst is room for the results.
	Dst, A, B []uint32
	ring      *Ring[uint32]
	buffers   [2]scratch.Buffer[uint32]
	limit     int
}

// Start fills the call from any words, with room for so many terms. A and B lie in
// spare if they fit, which may be nil, or where the result is to go.
func (c *NarrowCall[T]) Start(r *Ring[uint32], room int, a, b, spare []T, limit int) {
	same := overlap.Same(a, b) // which saves a transform, and should still
	if same {
		b = nil
	}
	inputs, n := recast[uint32](spare), len(a)+len(b)
	switch start := intmath.RoundUp(room, backend.MaxLanes); {
	case len(inputs) >= n:
		c.buffers[1] = scratch.Get[uint32](room)
	case start+n <= workers.Step: // a second buffer would show
		c.buffers[1] = scratch.Get[uint32](start + n)
		inputs = c.buffers[1].Data[start:]
	default: // one for both might be rounded up to far more
		c.buffers = [2]scratch.Buffer[uint32]{scratch.Get[uint32](n), scratch.Get[uint32](room)}
		inputs = c.buffers[0].Data
	}
	c.ring, c.limit = r, limit
	c.Dst, c.A, c.B = c.buffers[1].Data[:room], inputs[:len(a)], inputs[len(a):][:len(b)]
	c.convert(c.A, a, false)
	if c.convert(c.B, b, false); same {
		c.B = c.A
	}
}

// Widen returns terms as 64-bit words, in dst if that has room.
func (c *NarrowCall[T]) Widen(dst []T, terms []uint32) []T {
	dst = overlap.Resize(dst, len(terms))
	c.convert(terms, dst, true)
	return dst
}

// Finish widens all of Dst, and ends the call.
func (c *NarrowCall[T]) Finish(dst []T) {
	c.convert(c.Dst, dst, true)
	c.Release()
}

// Release ends the call.
func (c *NarrowCall[T]) Release() {
	c.buffers[0].Release()
	c.buffers[1].Release()
}

func (c *NarrowCall[T]) convert(narrow []uint32, words []T, widens bool) {
	switch r, wide := c.ring, recast[uint64](words); {
	case len(narrow) > workers.Step:
		convertInParallel(r, narrow, wide, widens, c.limit)
	case len(narrow) > 0:
		convert(r, narrow, wide, widens)
	}
}

func convertInParallel(r *Ring[uint32], narrow []uint32, wide []uint64, widens bool, limit int) {
	if goroutines := Goroutines[uint32](limit, len(narrow)); goroutines > 1 {
		workers.Ranges(goroutines, len(narrow), workers.Step, func(lo, hi int) { convert(r, narrow[lo:hi], wide[lo:hi], widens) })
	} else {
		convert(r, narrow, wide, widens)
	}
}

func convert(r *Ring[uint32], narrow []uint32, wide []uint64, widens bool) {
	if widens {
		r.Widen(wide, narrow)
	} else {
		r.NarrowWords(narrow, wide)
	}
}
