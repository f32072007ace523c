package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Residues is a result modulo each prime of a basis, before recombination.
type Residues[T backend.Word] struct {
	Basis   Basis[T]
	rows    [maxPrimes][]T
	buffers [maxPrimes]scratch.Buffer[T]
}

// DigitStep is a number of terms whose digits all fit the first-level cache.
const DigitStep = 1024

// newResidues borrows a row for each prime but the first, whose row is given.
func newResidues[T backend.Word](basis Basis[T], first []T) Residues[T] {
	r := Residues[T]{Basis: basis}
	r.rows[0] = first
	for i := 1; i < len(basis); i++ {
		r.buffers[i] = scratch.Get[T](len(first))
		r.rows[i] = r.buffers[i].Data
	}
	return r
}

// Release gives back the borrowed rows.
func (r *Residues[T]) Release() {
	for i := 1; i < len(r.Basis); i++ {
		r.buffers[i].Release()
	}
}

// Digits rewrites terms lo to hi in mixed radix, by Garner's algorithm, and
// returns them: a term is d[0] + p0·(d[1] + p1·(d[2] + ...)), with d[i] < pi.
// Each term may be asked for once.
func (r *Residues[T]) Digits(lo, hi int) (d [maxPrimes][]T) {
	workers.Checkpoint()
	for i, f := range r.Basis {
		d[i] = r.rows[i][lo:hi]
		for j, factor := range f.garner {
			f.ScaleAdd(d[i], d[j], d[i], factor)
		}
	}
	return d
}

// recombine reduces the result modulo the ring, into the first row, and
// releases the others.
func (r *Ring[T]) recombine(residues *Residues[T], goroutines int) {
	switch n := len(residues.rows[0]); {
	case r.isOwn(residues.Basis):
	case goroutines > 1:
		shared := *residues
		workers.Ranges(goroutines, n, DigitStep, func(lo, hi int) { r.recombineRange(&shared, lo, hi) })
	default:
		r.recombineRange(residues, 0, n)
	}
	residues.Release()
}

func (r *Ring[T]) recombineRange(residues *Residues[T], lo, hi int) {
	m, basis := &r.Modulus, residues.Basis
	weights := [maxPrimes]backend.Twiddle[T]{m.One}
	for i := 1; i < len(basis); i++ {
		weights[i] = m.Twiddle(m.Mul(basis.Prime(i-1), weights[i-1].W))
	}
	for ; lo < hi; lo += DigitStep {
		d := residues.Digits(lo, min(lo+DigitStep, hi))
		if basis.Prime(0) > m.P {
			r.Reduce(d[0], d[0])
		}
		for i := 1; i < len(basis); i++ {
			r.ScaleAdd(d[0], d[i], d[0], weights[i])
		}
	}
}
