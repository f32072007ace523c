package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/tree"
)

// ExactWords is Exact for unsigned words of either width, where a is the longer.
func ExactWords[T backend.Word](set *backend.Set, first, a, b []T, bound float64, goroutines int) Residues[T] {
	p := planLinear(len(a), len(b))
	residues := newResidues(familiesFor[T](set).choose(p.size, bound), first)
	residues.linear(p, tree.Input[T]{Terms: a}, tree.Input[T]{Terms: b}, goroutines)
	return residues
}
