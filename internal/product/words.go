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
	size := 1 << tree.Log2(len(first))
	if excess := len(first) - size; !p.blocks && size >= 4*minSize && excess > 0 && excess <= min(size/8, len(b)) {
		residues.unwrapped(x, y, size, goroutines)
	} else {
		residues.linear(p, x, y, goroutines)
	}
	return residues
}

// unwrapped fills the rows with a product that is a little longer than a size.
// The terms past it depend only on as many of the last terms of a and b. So they
// come from a short product, and are taken off the start of the cyclic one,
// where they wrap to. Unlike inParts, it folds nothing.
func (r *Residues[T]) unwrapped(a, b tree.Input[T], size, goroutines int) {
	excess := len(r.rows[0]) - size
	short, buffer := max(tree.CeilPow2(2*excess-1), minSize), scratch.Get[T](2*size)
	x, y := buffer.Data[:size], buffer.Data[size:]
	endA, endB := a.Slice(len(a.Terms)-excess, len(a.Terms)), b.Slice(len(b.Terms)-excess, len(b.Terms))
	for i, f := range r.Basis {
		t, lower, upper := f.tree(size), r.rows[i][:size], r.rows[i][size:]
		multiply(t, 0, f.output(lower, 0, size), a, b, x, y, goroutines)
		multiply(t, 0, f.output(upper, excess-1, short), endA, endB, x[:short], y[:short], Goroutines[T](goroutines, short))
		f.Sub(lower[:excess], lower, upper)
	}
	buffer.Release()
}
