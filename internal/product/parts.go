package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// maxParts is the most nodes that one product is split among.
const maxParts = 4

// A part is the product modulo one node, M = x^len(terms) - c.
type part[T backend.Word] struct {
	terms []T
	c     T
	// weight is the product of the earlier moduli, modulo this one. That is a
	// constant: each later node lies under the sibling of M, where M = -2c.
	weight T
}

// inParts sets dst to a·b from its values modulo a few consecutive nodes whose
// sizes add up to just over len(dst). That makes time follow length, as a
// truncated transform does.
//
// The parts give the product in Newton's form, s0 + M0·(s1 + M1·(s2 + ...)),
// where si is what the earlier terms leave modulo Mi, over its weight. s0 is
// kept in dst and the others side by side in t.x.
func (t *task[T]) inParts(dst []T, p plan) {
	m := &t.Modulus
	t.multiply(0, t.x, t.output(dst[:p.first], 0, p.first))
	parts := append(make([]part[T], 0, maxParts), part[T]{dst[:p.first], 1, 1})

	inverseWeight := m.P / 2 // of -2
	for offset := 0; offset < p.rest; {
		size, last := 1<<intmath.Log2(p.rest-offset), parts[len(parts)-1]
		node := (p.first + offset) / size
		next := part[T]{t.x[offset : offset+size], t.twiddles.Constant(node), m.Mul(last.weight, m.Sub(0, m.Add(last.c, last.c)))}
		out := t.output(next.terms, 0, size)
		out.Factor = m.Twiddle(m.Mul(out.Factor.W, inverseWeight))
		t.multiply(node, next.terms, out)
		for _, earlier := range parts {
			t.subtractFolded(next, earlier.terms, m.Mul(earlier.weight, inverseWeight), t.goroutines)
		}
		inverseWeight = m.Mul(inverseWeight, m.Mul(t.twiddles.InverseConstant(node), m.P/2))
		parts, offset = append(parts, next), offset+size
	}

	// Multiplying by M moves the inner terms up, where they already are, and
	// takes c times them from below.
	upper, offset := t.x[:len(dst)-p.first], p.rest-len(parts[len(parts)-1].terms)
	for i := len(parts) - 2; i >= 0; i-- {
		inner := upper[offset:]
		t.subtractFolded(part[T]{terms: parts[i].terms[:len(inner)]}, inner, parts[i].c, t.goroutines)
		offset -= len(parts[i].terms)
	}
	workers.Copy(dst[p.first:], upper)
}

// columnStep is how many terms of a part stay in the cache while others pass by.
const columnStep = 2048

// subtractFolded takes factor times source, modulo the part's node, from the part.
func (f *field[T]) subtractFolded(p part[T], source []T, factor T, goroutines int) {
	if n := len(p.terms); goroutines > 1 {
		workers.Ranges(goroutines, n, columnStep, func(lo, hi int) { f.subtractColumns(p, source, factor, lo, hi) })
	} else {
		f.subtractColumns(p, source, factor, 0, n)
	}
}

func (f *field[T]) subtractColumns(p part[T], source []T, factor T, lo, hi int) {
	m := &f.Modulus
	for ; lo < hi; lo += columnStep {
		dst, k := p.terms[lo:min(lo+columnStep, hi)], m.Sub(0, factor)
		for from := lo; from < len(source); from += len(p.terms) {
			workers.Checkpoint()
			f.ScaleAdd(dst, source[from:], dst, m.Twiddle(k))
			k = m.Mul(k, p.c)
		}
	}
}
