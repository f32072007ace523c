package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
)

// Prepared is one side of many linear products. It is immutable.
type Prepared[T backend.Word] struct {
	domain   Domain[T]
	terms    []T
	spectrum Spectrum[T]
}

// Prepare transforms at least one word, at the size that suits other sides of
// a typical length. It keeps b.
func (r *Ring[T]) Prepare(b []T, typical, limit int) *Prepared[T] {
	size, _ := planBlocks(typical, len(b))
	d := r.Domain(size, len(b), limit)
	return &Prepared[T]{d, b, d.forward(scratch.Own[T](len(d.basis)*d.size), b, nttsched.Unsigned)}
}

// Linear sets dst to the product with at least one word.
func (p *Prepared[T]) Linear(dst, a []T, limit int) {
	d, taps := p.domain, len(p.terms)
	// An input far from the typical length may be better off without the spectrum.
	blocks := 1
	if step := d.size - taps + 1; len(dst) > d.size {
		blocks = (len(dst) + step - 1) / step
	}
	long, short := max(len(a), taps), min(len(a), taps)
	_, fresh := planBlocks(long, short)
	if float64(blocks)*transformCost(d.size, 2) > 1.5*fresh || d.ring.prefersSchoolbook(long, 2*short, len(d.basis)) {
		d.ring.Linear(dst, a, p.terms, limit)
		return
	}
	residues, goroutines := newResidues(d.basis, dst), Goroutines[T](limit, len(dst))
	for i, f := range d.basis {
		f.blocks(residues.rows[i], d.ring.words(d.basis, a, taps), d.row(p.spectrum.buffer, i), taps, goroutines)
	}
	d.ring.recombine(&residues, goroutines)
}
