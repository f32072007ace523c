package product

import (
	"slices"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
)

// Prepared is one side of many linear products. It is immutable.
type Prepared[T backend.Word] struct {
	domain Domain[T]
	terms  []T
	// spectrum is empty if it would not speed up a typical product.
	spectrum Spectrum[T]
	// narrow, unless nil, does the work in 32-bit words.
	narrow  *Prepared[uint32]
	typical window.Window
}

// Prepare keeps b, and transforms it at the size that suits a typical window.
func (r *Ring[T]) Prepare(b []T, typical window.Window, limit int) *Prepared[T] {
	if narrow := r.Narrow(min(len(b), typical.LenA)); narrow != nil {
		var c NarrowCall[T]
		c.Start(narrow, 0, b, nil, nil, limit)
		defer c.Release()
		return &Prepared[T]{terms: b, narrow: narrow.Prepare(slices.Clone(c.A), typical, limit)}
	}
	typical, _ = trimA(typical)
	p := &Prepared[T]{domain: Domain[T]{ring: r}, terms: b, typical: typical}
	size, cost := cheapestBlocks(typical, backend.MaxLen)
	if size == 0 {
		return p
	}
	if r.own != nil {
		if own, ownCost := cheapestBlocks(typical, r.own.maxSize()); ownCost*r.levelCost(r.own) < cost*r.levelCost(r.basis(size, len(b))) {
			size = own
		}
	}
	if p.domain = r.Domain(size, len(b), limit); p.gains(typical) {
		p.spectrum = p.domain.forward(scratch.Own[T](len(p.domain.basis)*size), b, nttsched.Unsigned)
	}
	return p
}

// trimA is Trim for a window whose b stays whole.
func trimA(w window.Window) (trimmed window.Window, startA int) {
	both, startA, _ := w.Trim()
	return window.Window{LenA: both.LenA, LenB: w.LenB, From: w.From - startA, N: w.N}, startA
}

// gains reports whether the spectrum speeds up a window. One that is far from
// typical, or that needs little of b, is better off without.
func (p *Prepared[T]) gains(w window.Window) bool {
	r := p.domain.ring
	return r.levelCost(p.domain.basis)*blocksCost(w, p.domain.size) <= r.TermsCost(w)
}

// Terms is [Ring.Terms] for the prepared b.
func (p *Prepared[T]) Terms(dst []T, from int, a []T, limit int) {
	d := p.domain
	w, start := trimA(window.Window{LenA: len(a), LenB: len(p.terms), From: from, N: len(dst)})
	nearlyTypical := w.N <= p.typical.N && w.LenA <= p.typical.LenA && w.LenA >= p.typical.LenA-p.typical.LenA/8
	if p.narrow != nil {
		var c NarrowCall[T]
		c.Start(p.narrow.domain.ring, w.N, a[start:][:w.LenA], nil, dst, limit)
		p.narrow.Terms(c.Dst, w.From, c.A, limit)
		c.Finish(dst)
		return
	}
	if p.spectrum.buffer.Data == nil || !nearlyTypical && !p.gains(w) {
		d.ring.Terms(dst, from, a, p.terms, limit)
		return
	}
	residues, input := newResidues(d.basis, dst), d.ring.words(d.basis, a[start:][:w.LenA], w.LenB)
	for i, f := range d.basis {
		f.blocksFrom(residues.rows[i], w.From, input, d.row(p.spectrum.buffer, i), w.LenB, Goroutines[T](limit, w.Cycle()))
	}
	d.ring.recombine(&residues, Goroutines[T](limit, w.N))
}
