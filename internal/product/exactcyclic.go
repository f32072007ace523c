package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
)

// ExactCyclic multiplies over the integers modulo x^size - 1. Its inputs are any
// words, and may be shorter or longer than the size. Its products return the terms
// from a first one as Exact does, with as many as fit the first row.
type ExactCyclic[T backend.Word] struct {
	basis            Basis[T]
	size, goroutines int
}

// NewExactCyclic takes a power of two from MinDomain, and a bound on the terms.
func NewExactCyclic[T backend.Word](set *backend.Set, size int, bound float64, goroutines int) ExactCyclic[T] {
	return ExactCyclic[T]{familiesFor[T](set).choose(size, bound), size, goroutines}
}

// Forward sets a spectrum, which has the size for each prime, to that of b.
func (c ExactCyclic[T]) Forward(spectrum, b []T) {
	for i, f := range c.basis {
		f.forward(spectrum[i*c.size:][:c.size], nttsched.Input[T]{Terms: b}, c.goroutines)
	}
}

// Convolve returns the product of a and a spectrum.
func (c ExactCyclic[T]) Convolve(first []T, from int, a, spectrum []T) Residues[T] {
	residues, x := newResidues(c.basis, first), scratch.GetHot[T](c.size)
	for i, f := range c.basis {
		f.convolve(residues.rows[i], from, nttsched.Input[T]{Terms: a}, spectrum[i*c.size:][:c.size], x.Data, c.goroutines)
	}
	x.Release()
	return residues
}

// Multiply returns a·b.
func (c ExactCyclic[T]) Multiply(first []T, from int, a, b []T) Residues[T] {
	residues, buffer := newResidues(c.basis, first), scratch.GetHot[T](2*c.size)
	t := task[T]{a: nttsched.Input[T]{Terms: a}, b: nttsched.Input[T]{Terms: b}, goroutines: c.goroutines}
	t.workIn(buffer.Data)
	for i, f := range c.basis {
		t.field, t.twiddles = f, f.tree(c.size)
		t.multiply(0, t.x, f.output(residues.rows[i], from, c.size))
	}
	buffer.Release()
	return residues
}
