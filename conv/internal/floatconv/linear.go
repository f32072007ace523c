// Package floatconv convolves real and complex terms: by the direct sum, by
// overlap-save or by one transform, whichever costs least.
//
// Nothing here checks lengths, and no output may overlap an input. The method
// never depends on the number of goroutines, so neither does the result.
package floatconv

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/floats/widest"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
)

// An engine is the settings that matter here, with the kernels for E.
type engine[E floats.Number] struct {
	k   floats.Kernels[E]
	set *backend.Set
	// limit is the most goroutines, as workers.Count takes it.
	limit      int
	onlyDirect bool
	// pass is the most results that the kernel of the direct sum works on at a time.
	pass int
}

// init is no constructor, as a copy of the result would show in short convolutions.
func (e *engine[E]) init(s *options.Settings) {
	e.k, e.set, e.limit, e.onlyDirect = widest.Kernels[E](s.Backend), s.Backend, s.Workers, s.Direct
	e.pass = 8 * e.k.Lanes >> (2*floats.Parts[E]() - 2) // a complex result takes four sums
	if e.k.Lanes == 1 {
		e.pass = 4
	}
}

// on returns the engine with another limit.
func (e *engine[E]) on(goroutines int) engine[E] {
	return engine[E]{e.k, e.set, goroutines, e.onlyDirect, e.pass}
}

// counter returns the engine that counts products.
func (e *engine[E]) counter() (c engine[float64]) {
	c.init(&options.Settings{Backend: e.set, Workers: e.limit})
	return c
}

// Linear sets dst to the terms of a·b from an index on, which must all exist.
func Linear[E floats.Number](s *options.Settings, dst, a, b []E, from int) {
	if !inScalars(dst, a, b, from) {
		var e engine[E]
		e.init(s)
		e.inVectors(dst, a, b, from)
	}
}

func (e *engine[E]) linear(dst, a, b []E, from int) {
	if !inScalars(dst, a, b, from) {
		e.inVectors(dst, a, b, from)
	}
}

// inScalars is Linear if plain loops finish first, and reports whether they do.
func inScalars[E floats.Number](dst, a, b []E, from int) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	switch parts := floats.Parts[E](); {
	case areFew[E](len(dst)) && len(b) <= directPiece, len(dst) <= fewResults && len(b) <= fewTaps && parts == 1:
		clear(dst)
		addByDots(dst, a, b, from)
	case len(a) <= fewProducts && len(a)*len(b)*parts <= fewProducts:
		clear(dst)
		addByRows(dst, a, b, from)
	default:
		return false
	}
	return true
}

func (e *engine[E]) inVectors(dst, a, b []E, from int) {
	a, b, w := window.Trim(a, b, from, len(dst))
	m := e.choose(w)
	if m.isDirect() {
		e.run(m, dst, a, b, w.From, true)
		return
	}
	normA, normB := e.norm(a), e.norm(b)
	e.run(m, dst, a, b, w.From, areTame[E](normA, normB))
	if !isFinite(normA) {
		e.addNonFinite(dst, w.From, a, b, nil)
	}
	if !isFinite(normB) {
		e.addNonFinite(dst, w.From, b, a, nil)
	}
}

// trim drops the terms of a that reach none of n results, and renumbers those.
// Unlike window.Trim, it allows results that do not exist.
func trim[E floats.Number](a []E, lenB, from, n int) ([]E, int) {
	start := max(from-lenB+1, 0)
	return floats.Clip(a, start, from+n), from - start
}

// run computes a trimmed window whose b is the shorter. The direct sum takes any
// terms. Transforms read those that are not finite as 0, and look at magnitudes
// unless the inputs are known to be tame.
func (e *engine[E]) run(m method, dst, a, b []E, from int, tame bool) {
	switch {
	case m.piece > 0:
		e.inPieces(m, dst, a, b, from, tame)
	case m.isDirect():
		e.direct(dst, a, b, from)
	case m.inBlocks:
		ring := fftsched.NewRing(e.k, m.cells)
		spectrum := scratch.Get[E](ring.Terms())
		p := e.prepare(ring, spectrum.Data, e.standIn(b, e.norm(b), 1))
		p.convolve(e, dst, a, from, tame)
		p.taps.Release()
		spectrum.Release()
	case tame:
		e.inOneRing(m.cells, dst, a, b, from)
	default:
		x, y := e.standIns(a, b)
		e.inOneRing(m.cells, dst, x.Data, y.Data, from)
		e.scaleBack(dst, x, y)
		x.Release()
		y.Release()
	}
}

func (e *engine[E]) inOneRing(cells int, dst, a, b []E, from int) {
	ring := fftsched.NewRing(e.k, cells)
	head, tail := floats.Clip(dst, 0, ring.Terms()-from), floats.Clip(dst, ring.Terms()-from, len(dst))
	ring.Multiply(head, from, a, b, e.limit)
	if len(tail) > 0 {
		// The last few terms of a full result wrap onto the first. They come from
		// as few terms of the inputs, so a short convolution gives them too.
		e.linear(tail, a, b, len(head))
		ring.Unwrap(head, tail)
	}
}
