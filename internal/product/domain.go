package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// MinDomain is the least size of a Domain.
const MinDomain = minSize

// Domain does cyclic products of one size step by step, so that a spectrum can
// serve more than one. It hides how many primes the modulus needs. Its inputs
// are residues, and may be shorter or longer than the size.
type Domain[T backend.Word] struct {
	ring       *Ring[T]
	basis      Basis[T]
	size       int
	goroutines int
}

// Domain returns the domain modulo x^size - 1, for a power of two from
// MinDomain. No term of a result may sum more than so many products of residues.
func (r *Ring[T]) Domain(size, products, limit int) Domain[T] {
	return Domain[T]{r, r.basis(size, products), size, Goroutines[T](limit, size)}
}

// Size returns the length of the cyclic products.
func (d Domain[T]) Size() int { return d.size }

// Spectrum is the transform of a polynomial, which products only read.
type Spectrum[T backend.Word] struct{ buffer scratch.Buffer[T] }

// Release gives back the memory of the spectrum.
func (s Spectrum[T]) Release() { s.buffer.Release() }

// Sum is the transform of a sum of products, which Inverse finishes.
type Sum[T backend.Word] struct{ buffer scratch.Buffer[T] }

func (d Domain[T]) row(b scratch.Buffer[T], prime int) []T { return b.Data[prime*d.size:][:d.size] }

// Forward returns the spectrum of a, which the caller releases.
func (d Domain[T]) Forward(a []T) Spectrum[T] {
	return d.forward(scratch.Get[T](len(d.basis)*d.size), a, nttsched.Reduced)
}

func (d Domain[T]) forward(b scratch.Buffer[T], a []T, reading nttsched.Reading) Spectrum[T] {
	for i, f := range d.basis {
		f.forward(d.row(b, i), d.ring.input(d.basis, a, reading), d.goroutines)
	}
	return Spectrum[T]{b}
}

// Convolve sets dst to the terms, from a first one, of a·s. That is Forward and
// Multiply in one traversal.
func (d Domain[T]) Convolve(dst []T, from int, a []T, s Spectrum[T]) {
	residues, x := newResidues(d.basis, dst), scratch.Get[T](d.size)
	for i, f := range d.basis {
		f.convolve(residues.rows[i], from, d.ring.input(d.basis, a, nttsched.Reduced), d.row(s.buffer, i), x.Data, d.goroutines)
	}
	x.Release()
	d.ring.recombine(&residues, d.goroutines)
}

// Multiply sets dst to the terms, from a first one, of x·y.
func (d Domain[T]) Multiply(dst []T, from int, x, y Spectrum[T]) {
	residues, up := newResidues(d.basis, dst), scratch.Get[T](d.size)
	for i, f := range d.basis {
		job := nttsched.Job[T]{
			Tree: f.tree(d.size), Size: d.size, Bottom: nttsched.Multiply, X: d.row(x.buffer, i), Y: d.row(y.buffer, i),
			Up: up.Data, Output: f.output(residues.rows[i], from, d.size),
		}
		job.Run(d.goroutines)
	}
	up.Release()
	d.ring.recombine(&residues, d.goroutines)
}

// AddProduct adds x·y to a sum. The zero Sum is empty.
func (d Domain[T]) AddProduct(sum *Sum[T], x, y Spectrum[T]) {
	first := sum.buffer.Data == nil
	if first {
		sum.buffer = scratch.Get[T](len(d.basis) * d.size)
	}
	step := min(d.size, columnStep)
	spare := scratch.Get[T](step)
	for i, f := range d.basis {
		t, total, a, b := f.tree(d.size), d.row(sum.buffer, i), d.row(x.buffer, i), d.row(y.buffer, i)
		for lo := 0; lo < d.size; lo += step {
			workers.Checkpoint()
			if part := total[lo : lo+step]; first {
				t.MultiplyLeaves(part, a, b, lo)
			} else {
				t.MultiplyLeaves(spare.Data, a, b, lo)
				f.Kernels.Accumulate(part, part, spare.Data, &f.Modulus)
			}
		}
	}
	spare.Release()
}

// Inverse sets dst to the terms, from a first one, of a sum of at least one
// product, and leaves the sum empty.
func (d Domain[T]) Inverse(dst []T, from int, sum *Sum[T]) {
	residues := newResidues(d.basis, dst)
	for i, f := range d.basis {
		job := nttsched.Job[T]{Tree: f.tree(d.size), Size: d.size, Up: d.row(sum.buffer, i), Output: f.output(residues.rows[i], from, d.size)}
		job.Run(d.goroutines)
	}
	sum.buffer.Release()
	*sum = Sum[T]{}
	d.ring.recombine(&residues, d.goroutines)
}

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
