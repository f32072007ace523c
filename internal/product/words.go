package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/tree"
)

// ExactWords is Exact for unsigned words of either width, where a is the longer.
func ExactWords[T backend.Word](set *backend.Set, first, a, b []T, bound float64, goroutines int) Residues[T] {
	p, x, y := planLinear(len(a), len(b)), tree.Input[T]{Terms: a}, tree.Input[T]{Terms: b}
	residues := newResidues(familiesFor[T](set).choose(p.size, bound), first)
	if shorter, ok := p.withoutLastPart(len(first), len(b)); ok {
		residues.unwrapped(shorter, x, y, goroutines)
	} else {
		residues.linear(p, x, y, goroutines)
	}
	return residues
}

// withoutLastPart returns a plan that stops a little before the end of a product
// of n terms, if it is cheaper to get the others by unwrapped.
func (p plan) withoutLastPart(n, short int) (shorter plan, ok bool) {
	shorter = plan{size: p.size, first: 1 << tree.Log2(n)}
	if n-shorter.first > shorter.first/8 {
		shorter.rest = p.rest & (p.rest - 1)
	}
	excess := n - shorter.first - shorter.rest
	return shorter, !p.blocks && shorter.first >= 4*minSize && excess > 0 && excess <= min(shorter.first/8, short)
}

// unwrapped fills the rows with a product that is a little longer than the plan.
// The plan gives its remainder by a sparse modulus. The quotient is the terms past
// the plan, and they depend only on as many of the last terms of a and b. So a
// short product replaces a last part, into which everything would be folded.
func (r *Residues[T]) unwrapped(p plan, a, b tree.Input[T], goroutines int) {
	covered := p.first + p.rest
	excess := len(r.rows[0]) - covered
	short, buffer := max(tree.CeilPow2(2*excess-1), minSize), scratch.Get[T](2*p.first)
	x, y := buffer.Data[:p.first], buffer.Data[p.first:]
	endA, endB := a.Slice(len(a.Terms)-excess, len(a.Terms)), b.Slice(len(b.Terms)-excess, len(b.Terms))
	for i, f := range r.Basis {
		row, t := r.rows[i], f.tree(tree.CeilPow2(covered))
		if p.rest == 0 {
			multiply(t, 0, f.output(row[:covered], 0, covered), a, b, x, y, goroutines)
		} else {
			f.inParts(row[:covered], a, b, p, x, y, goroutines)
		}
		quotient := row[covered:]
		multiply(t, 0, f.output(quotient, excess-1, short), endA, endB, x[:short], y[:short], Goroutines[T](goroutines, short))
		f.addTimesModulus(t, row[:covered], quotient, 0, covered, 1)
	}
	buffer.Release()
}

// addTimesModulus adds factor·q times the moduli of the parts from one offset up
// to another. It leaves out the leading term, which would start where dst ends.
func (f *field[T]) addTimesModulus(t *tree.Tree[T], dst, q []T, from, to int, factor T) {
	switch m := &f.Modulus; {
	case from < to:
		size := 1 << tree.Log2(to-from)
		f.addTimesModulus(t, dst[size:], q, from+size, to, factor)
		f.addTimesModulus(t, dst, q, from+size, to, m.Sub(0, m.Mul(factor, t.Constant(from/size))))
	case len(dst) > 0:
		f.ScaleAdd(dst[:len(q)], q, dst, m.Twiddle(factor))
	}
}
