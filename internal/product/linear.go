package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/overlap"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// Linear sets dst to the len(a)+len(b)-1 terms of a·b, for any words and
// lengths from 1. It uses goroutines up to a limit, as workers.Count takes it.
func (r *Ring[T]) Linear(dst, a, b []T, limit int) {
	if len(a) < len(b) {
		a, b = b, a
	}
	switch {
	case IsTiny(len(a), len(b)):
		Tiny(dst, a, b, r.Modulus.P)
	case len(b) <= r.surelySchoolbook || len(dst) <= r.shortTerms:
		r.Schoolbook(dst, 0, a, b, Goroutines[T](limit, len(dst)))
	case r.Narrow(len(b)) != nil:
		linearIn(r.narrow, r, dst, a, b, limit)
	default:
		linearIn(r, r, dst, a, b, limit)
	}
}

// linearIn is Linear of the given ring, planned for r: itself, or its narrow ring.
func linearIn[T, W backend.Word](r *Ring[T], given *Ring[W], dst, a, b []W, limit int) {
	p, goroutines := planLinear(len(a), len(b)), Goroutines[T](limit, len(dst))
	if r.own != nil && p.size > r.own.maxSize() && 2*len(b) <= r.own.maxSize() {
		p = inBlocks(r.own.maxSize()) // better than more primes
	}
	switch basis := r.basis(p.size, len(b)); {
	case len(b) < r.neverSchoolbook && r.SchoolbookCost(window.Full(len(a), len(b))) < r.planCost(p, basis, len(a), len(b)):
		given.Schoolbook(dst, 0, a, b, goroutines)
	case p.isShort() && r.isOwn(basis) && !overlap.Same(a, b): // with nothing to reduce or recombine, and no square
		multiplyShort(basis[0], p.size, dst, a, b)
	case backend.Bits[T]() < backend.Bits[W]():
		var c NarrowCall[W]
		c.Start(given.narrow, len(dst), a, b, dst, limit)
		given.narrow.Linear(c.Dst, c.A, c.B, limit)
		c.Finish(dst)
	default:
		residues := newResidues(basis, recast[T](dst))
		residues.linear(p, r.words(basis, recast[T](a), len(b)), r.words(basis, recast[T](b), len(b)), goroutines)
		r.recombine(&residues, goroutines)
	}
}

// multiplyShort narrows wider words straight into the buffers of the transforms.
func multiplyShort[T, W backend.Word](f *field[T], size int, dst, a, b []W) {
	buffer := scratch.Get[T](2 * size)
	x, y := buffer.Data[:size], buffer.Data[size:]
	if backend.Bits[T]() == backend.Bits[W]() {
		f.tree(size).MultiplyShort(recast[T](dst), recast[T](a), recast[T](b), x, y, f.scale(size))
	} else {
		f.NarrowWords(x[:len(a)], recast[uint64](a))
		f.NarrowWords(y[:len(b)], recast[uint64](b))
		f.tree(size).MultiplyShort(x, x[:len(a)], y[:len(b)], x, y, f.scale(size))
		f.Widen(recast[uint64](dst), x)
	}
	buffer.Release()
}

// Exact returns a·b over the integers, modulo primes whose product exceeds the
// bound. The residues modulo the first are kept in first, which has
// len(a)+len(b)-1 terms. The caller releases the result.
func Exact[T backend.Word](set *backend.Set, first, a, b []T, bound float64, goroutines int) Residues[T] {
	if len(a) < len(b) {
		a, b = b, a
	}
	p := planLinear(len(a), len(b))
	residues := newResidues(familiesFor[T](set).choose(p.size, bound), first)
	residues.linear(p, nttsched.Input[T]{Terms: a}, nttsched.Input[T]{Terms: b}, goroutines)
	return residues
}

// linear fills the rows with a·b, where a is the longer.
func (r *Residues[T]) linear(p plan, a, b nttsched.Input[T], goroutines int) {
	t, done := task[T]{a: a, b: b, goroutines: goroutines}, 0
	// Primes side by side never wait for each other, as the passes of one do.
	// More than two would exceed the bound on scratch.
	if goroutines > 1 && !p.blocks && len(r.Basis) > 1 {
		done = len(r.Basis) &^ 1
		inPairs(t, r.rows, r.Basis[:done], p)
	}
	if done < len(r.Basis) {
		t.linear(r.rows[done:], r.Basis[done:], p, scratch.GetHot[T](2*p.first))
	}
}

// inPairs is linear with two primes at a time, each on half of the goroutines.
func inPairs[T backend.Word](t task[T], rows [maxPrimes][]T, primes Basis[T], p plan) {
	workers.Each(2, len(primes), func(i int) {
		half := t
		half.goroutines = (t.goroutines + i%2) / 2
		half.linear(rows[i:], primes[i:i+1], p, scratch.Get[T](2*p.first))
	})
}
