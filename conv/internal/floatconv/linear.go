// Package floatconv convolves real and complex terms: by the direct sum, by
// overlap-save or by one transform, whichever costs least.
//
// Nothing here checks lengths, and no output may overlap an input. The method
// never depends on the number of goroutines, so neither does the result.
package floatconv

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// Linear sets dst to the terms of a·b from an index on, which must all exist.
func Linear[E floats.Number](s options.Settings, dst, a, b []E, from int) {
	a, from = trim(a, len(b), from, len(dst))
	b, from = trim(b, len(a), from, len(dst))
	if len(a) < len(b) {
		a, b = b, a
	}
	switch parts := floats.Parts[E](); {
	case len(dst)*parts <= fewResults:
		byDots(dst, a, b, from)
	case len(a) <= fewProducts && len(a)*len(b)*parts <= fewProducts:
		byRows(dst, a, b, from)
	default:
		vectorLinear(s, dst, a, b, from)
	}
}

func vectorLinear[E floats.Number](s options.Settings, dst, a, b []E, from int) {
	if m := choose[E](s, len(a), len(b), from, len(dst)); isSafe(s, m.isDirect(), a, b) {
		run(s, m, dst, a, b, from)
		return
	}
	repair(s, dst, a, b, func(dst, a, b []float64) {
		run(s, choose[float64](s, len(a), len(b), from, len(dst)), dst, a, b, from)
	})
}

// trim drops the terms of a that reach none of n results, and renumbers those.
func trim[E floats.Number](a []E, lenB, from, n int) ([]E, int) {
	start := max(from-lenB+1, 0)
	return floats.Clip(a, start, from+n), from - start
}

// run needs inputs that isSafe accepts, of which b is the shorter.
func run[E floats.Number](s options.Settings, m method, dst, a, b []E, from int) {
	k := floats.Widest(s.Backend)
	if m.isDirect() {
		direct(s, sums[E]{dst: dst, signal: a, taps: b, offsets: oneRow, from: from})
		return
	}
	ring := fftsched.NewRing[E](k, m.cells)
	switch {
	case m.inBlocks:
		spectrum := scratch.Get[complex128](ring.SpectrumLen())
		ring.Prepare(spectrum.Data, b, s.Workers)
		prepared[E]{ring, spectrum.Data, len(b)}.convolve(dst, a, from, s.Workers)
		spectrum.Release()
	case len(dst) > ring.Terms():
		// The last few terms of a full result wrap onto the first. They come from
		// as few terms of the inputs, so a short convolution gives them too.
		head, tail := dst[:ring.Terms()], dst[ring.Terms():]
		ring.Multiply(head, 0, a, b, s.Workers)
		Linear(s, tail, a, b, len(head))
		ring.Unwrap(head, tail)
	default:
		ring.Multiply(dst, from, a, b, s.Workers)
	}
}

// prepared is the taps of an overlap-save convolution.
type prepared[E floats.Number] struct {
	ring     fftsched.Ring[E]
	spectrum []complex128
	tapCount int
}

// step returns how many results one product gives.
func (p prepared[E]) step() int { return p.ring.Terms() - p.tapCount + 1 }

// convolve sets dst to the terms of a·taps from an index on.
func (p prepared[E]) convolve(dst, a []E, from, limit int) {
	count := intmath.CeilDiv(len(dst), p.step())
	goroutines, within := fftsched.Divide(limit, count, p.ring.SpectrumLen())
	workers.Run(goroutines, count, blocks[E]{p, dst, a, from, within})
}

type blocks[E floats.Number] struct {
	prepared[E]
	dst, a      []E
	from, limit int
}

// Do computes one block. What wraps around lands on the terms before it.
func (t blocks[E]) Do(block int) {
	lo := block * t.step()
	dst := floats.Clip(t.dst, lo, lo+t.step())
	a, from := trim(t.a, t.tapCount, t.from+lo, len(dst))
	t.ring.Apply(dst, from, a, t.spectrum, t.limit)
}
