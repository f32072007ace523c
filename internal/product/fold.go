package product

import "github.com/butterfly/butterfly/internal/workers"

// Half returns the domain of half the size, for spectra that went through Fold.
// It keeps the bound of d on the products in a term.
func (d Domain[T]) Half() Domain[T] {
	d.size /= 2
	d.goroutines = Goroutines[T](d.goroutines, d.size)
	return d
}

// Fold turns s, in place, into the spectrum in d.Half() of the same polynomial.
// That takes no arithmetic: the first half of a node is its first child.
//
// Terms that meet are not reduced, so each counts towards the bound of d.
func (d Domain[T]) Fold(s Spectrum[T]) {
	half := d.Half()
	for i := 1; i < len(d.basis); i++ {
		workers.Copy(half.row(s.buffer, i), d.row(s.buffer, i))
	}
}
