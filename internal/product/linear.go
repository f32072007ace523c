package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/tree"
	"github.com/butterfly/butterfly/internal/workers"
)

// Linear sets dst to the len(a)+len(b)-1 terms of a·b, for any words and
// lengths from 1. It uses goroutines up to a limit, as workers.Count takes it.
func (r *Ring[T]) Linear(dst, a, b []T, limit int) {
	if len(a) < len(b) {
		a, b = b, a
	}
	if IsTiny(len(a), len(b)) {
		Tiny(dst, a, b, r.Modulus.P)
		return
	}
	goroutines := Goroutines[T](limit, len(dst))
	p := planLinear(len(a), len(b))
	if r.own != nil && p.size > r.own.maxSize() && 2*len(b) <= r.own.maxSize() {
		p = plan{size: r.own.maxSize(), blocks: true} // better than more primes
	}
	basis := r.basis(p.size, len(b))
	if r.prefersSchoolbook(len(a), len(b), len(basis)) {
		r.Schoolbook(dst, a, b, goroutines)
		return
	}
	residues := newResidues(basis, dst)
	residues.linear(p, r.words(basis, a, len(b)), r.words(basis, b, len(b)), goroutines)
	r.recombine(&residues, goroutines)
}

// Exact returns a·b over the integers, modulo primes whose product exceeds the
// bound. The residues modulo the first are kept in first, which has
// len(a)+len(b)-1 terms. The caller releases the result.
func Exact[T backend.Word](set *backend.Set, first []T, a, b tree.Input[T], bound float64, goroutines int) Residues[T] {
	if len(a.Terms) < len(b.Terms) {
		a, b = b, a
	}
	p := planLinear(len(a.Terms), len(b.Terms))
	residues := newResidues(familiesFor[T](set).choose(p.size, bound), first)
	residues.linear(p, a, b, goroutines)
	return residues
}

// linear fills the rows with a·b, where a is the longer.
func (r *Residues[T]) linear(p plan, a, b tree.Input[T], goroutines int) {
	size := p.first
	if p.blocks {
		size = p.size
	}
	buffer := scratch.GetHot[T](2 * size)
	x, y := buffer.Data[:size], buffer.Data[size:]
	for i, f := range r.Basis {
		if p.blocks {
			f.forward(y, b, Goroutines[T](goroutines, size))
			f.blocks(r.rows[i], a, y, len(b.Terms), goroutines)
		} else {
			f.whole(r.rows[i], a, b, p, x, y, goroutines)
		}
	}
	buffer.Release()
}

// whole sets dst to a·b by a plan without blocks, using two buffers of its first size.
func (f *field[T]) whole(dst []T, a, b tree.Input[T], p plan, x, y []T, goroutines int) {
	covered := min(p.first+p.rest, len(dst))
	switch p.rest {
	case 0:
		multiply(f.tree(p.first), 0, f.output(dst[:covered], 0, p.first), a, b, x, y, goroutines)
	case p.first:
		f.inHalves(dst, a, b, x, y, goroutines)
	default:
		f.inParts(dst[:covered], a, b, p, x, y, goroutines)
	}
	if covered < len(dst) {
		f.addQuotient(dst, covered, a, b, x, y, goroutines)
	}
}

// blocks sets dst to the product of a and the spectrum of so many taps, by
// overlap-save: in a cyclic product, all terms but the first taps-1 are right.
func (f *field[T]) blocks(dst []T, a tree.Input[T], spectrum []T, taps, goroutines int) {
	step := len(spectrum) - taps + 1
	if goroutines > 1 && len(dst) >= 2*goroutines*step {
		workers.Ranges(goroutines, len(dst), step, func(lo, hi int) { f.blockRange(dst[:hi], lo, a, spectrum, taps, 1) })
		return
	}
	f.blockRange(dst, 0, a, spectrum, taps, Goroutines[T](goroutines, len(spectrum)))
}

// blockRange writes the terms of dst from lo.
func (f *field[T]) blockRange(dst []T, lo int, a tree.Input[T], spectrum []T, taps, goroutines int) {
	x := scratch.Get[T](len(spectrum))
	for lo < len(dst) {
		hi := min(lo+len(spectrum)-taps+1, len(dst))
		start := max(lo-taps+1, 0)
		if len(dst)-start <= len(spectrum) && start == 0 && len(dst) == len(a.Terms)+taps-1 {
			hi = len(dst) // nothing wraps
		}
		f.convolve(dst[lo:hi], lo-start, a.Slice(start, min(hi, len(a.Terms))), spectrum, x.Data, goroutines)
		lo = hi
	}
	x.Release()
}
