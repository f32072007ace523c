package floatconv

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/workers"
)

// prepared is the taps of an overlap-save convolution.
type prepared[E floats.Number] struct {
	ring     fftsched.Ring[E]
	spectrum []E
	taps     standIn[E]
}

func (e *engine[E]) prepare(ring fftsched.Ring[E], spectrum []E, taps standIn[E]) prepared[E] {
	ring.Prepare(spectrum, taps.Data, e.limit)
	return prepared[E]{ring, spectrum, taps}
}

// step returns how many results one product gives.
func (p *prepared[E]) step() int { return p.ring.Terms() - len(p.taps.Data) + 1 }

// convolve sets dst to the terms of a·taps from an index on, as run does.
func (p *prepared[E]) convolve(e *engine[E], dst, a []E, from int, tame bool) {
	count := intmath.CeilDiv(len(dst), p.step())
	goroutines, within := fftsched.Divide(e.limit, count, p.ring.Terms()*floats.Parts[E]()/2)
	workers.Run(goroutines, count, blocks[E]{*p, e.on(within), dst, a, from, tame})
}

type blocks[E floats.Number] struct {
	prepared[E]
	e      engine[E]
	dst, a []E
	from   int
	tame   bool
}

// Do computes one block. What wraps around lands on the terms before it. Only a
// block that is not tame itself pays for a stand-in.
func (t blocks[E]) Do(block int) {
	lo := block * t.step()
	dst := floats.Clip(t.dst, lo, lo+t.step())
	a, from := trim(t.a, len(t.taps.Data), t.from+lo, len(dst))
	if t.tame {
		t.ring.Apply(dst, from, a, t.spectrum, t.e.limit)
		return
	}
	x := t.e.standIn(a, t.e.norm(a), t.taps.norm)
	t.ring.Apply(dst, from, x.Data, t.spectrum, t.e.limit)
	t.e.scaleBack(dst, x, t.taps)
	x.Release()
}
