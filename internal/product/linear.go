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
	if IsTiny(len(a), len(b)) {
		Tiny(dst, a, b, r.Modulus.P)
		return
	}
	if narrow := r.Narrow(len(b)); narrow != nil {
		var c NarrowCall[T]
		c.Start(narrow, len(dst), a, b, dst, limit)
		narrow.Linear(c.Dst, c.A, c.B, limit)
		c.Finish(dst)
		return
	}
	goroutines := Goroutines[T](limit, len(dst))
	if len(b) <= r.surelySchoolbook {
		r.Schoolbook(dst, 0, a, b, goroutines)
		return
	}
	p := planLinear(len(a), len(b))
	if r.own != nil && p.size > r.own.maxSize() && 2*len(b) <= r.own.maxSize() {
		p = inBlocks(r.own.maxSize()) // better than more primes
	}
	basis := r.basis(p.size, len(b))
	switch {
	case len(b) < r.neverSchoolbook && r.SchoolbookCost(window.Full(len(a), len(b))) < r.planCost(p, basis, len(a), len(b)):
		r.Schoolbook(dst, 0, a, b, goroutines)
		return
	case p.isShort() && r.isOwn(basis) && !overlap.Same(a, b): // with nothing to reduce or recombine, and no square
		f, buffer := basis[0], scratch.Get[T](2*p.size)
		f.tree(p.size).MultiplyShort(dst, a, b, buffer.Data[:p.size], buffer.Data[p.size:], f.scale(p.size))
		buffer.Release()
		return
	}
	residues := newResidues(basis, dst)
	residues.linear(p, r.words(basis, a, len(b)), r.words(basis, b, len(b)), goroutines)
	r.recombine(&residues, goroutines)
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
