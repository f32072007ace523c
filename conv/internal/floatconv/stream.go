package floatconv

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/workers"
)

// Stream convolves an endless signal with fixed taps, and gives each result as
// soon as its last sample has come.
//
// Long blocks go through overlap-save with all the taps. For short ones the
// first taps are summed directly and the others are cut into ever longer
// stages. A stage that starts at tap d needs no sample younger than d, so one
// product gives its share of the next d results, however they are asked for.
type Stream[E floats.Number] struct {
	s           options.Settings
	head, whole segment[E]
	stages      []stage[E]
	// perSample is the cost of a result by stages.
	perSample float64
	// history holds the latest samples, at least twice as many as there are taps
	// or else all. It takes up to piece more at a time.
	history []E
	piece   int
	// clock counts the samples, modulo a multiple of every delay.
	clock uint
}

const (
	// headTaps is the delay of the first stage, and the next has growth times
	// that. Both are powers of two.
	headTaps, growth = 128, 4
	// shortestPiece spreads the cost of a call when there are few taps.
	shortestPiece = 4096
)

// A segment is some taps, with their spectrum unless they are summed directly.
type segment[E floats.Number] struct {
	taps []E
	prepared[E]
	cost float64
}

// A stage is the taps from a delay on, with its share of the current results.
type stage[E floats.Number] struct {
	segment[E]
	pending []E // as long as the delay
	ready   bool
}

// NewStream keeps the taps, of which there is at least one.
func NewStream[E floats.Number](s options.Settings, taps []E) *Stream[E] {
	st := &Stream[E]{s: s, piece: max(2*len(taps), shortestPiece)}
	if st.whole = newSegment(s, taps, st.piece); st.whole.spectrum != nil {
		st.piece = intmath.CeilDiv(st.piece, st.whole.step()) * st.whole.step()
	}
	st.history = make([]E, 0, 3*len(taps)+st.piece)
	st.head = segment[E]{taps: taps}
	if st.whole.spectrum != nil && len(taps) > 2*headTaps {
		st.head.taps = taps[:headTaps]
	}
	st.perSample = st.head.costOf(s, shortestPiece) / shortestPiece
	for delay := len(st.head.taps); delay < len(taps); delay *= growth {
		next := stage[E]{segment: newSegment(s, floats.Clip(taps, delay, growth*delay), delay), pending: make([]E, delay)}
		st.stages, st.perSample = append(st.stages, next), st.perSample+next.costOf(s, delay)/float64(delay)
	}
	return st
}

// newSegment prepares taps for n results at a time.
func newSegment[E floats.Number](s options.Settings, taps []E, n int) segment[E] {
	k, g := floats.Widest(s.Backend), segment[E]{taps: taps}
	if m := choose[E](s, n+len(taps)-1, len(taps), len(taps)-1, n); !m.isDirect() && areTame(s, taps) {
		ring := fftsched.NewRing[E](k, m.cells)
		g.prepared, g.cost = prepared[E]{ring, make([]complex128, ring.SpectrumLen()), len(taps)}, blockCost(k, m.cells)
		ring.Prepare(g.spectrum, taps, s.Workers)
	}
	return g
}

// costOf estimates the cost of n results.
func (g *segment[E]) costOf(s options.Settings, n int) float64 {
	if g.spectrum == nil {
		return directCost[E](floats.Widest(s.Backend), n, len(g.taps), 1, float64(n)*float64(len(g.taps)))
	}
	return float64(intmath.CeilDiv(n, g.step())) * g.cost
}

// apply sets dst to the terms of signal·taps from an index on.
func (g *segment[E]) apply(s options.Settings, dst, signal []E, from int) {
	signal, from = trim(signal, len(g.taps), from, len(dst))
	if g.spectrum != nil && areTame(s, signal) {
		g.convolve(dst, signal, from, s.Workers)
	} else {
		Linear(s, dst, signal, g.taps, from)
	}
}

// Process sets dst to the next len(block) results. The two may be the same slice.
func (st *Stream[E]) Process(dst, block []E) {
	for lo := 0; lo < len(block); lo += st.piece {
		out := floats.Clip(dst, lo, lo+st.piece)
		from := st.record(block[lo:][:len(out)])
		if st.whole.costOf(st.s, len(out)) < st.perSample*float64(len(out)) {
			st.whole.apply(st.s, out, st.history, from)
			st.forgetPending()
		} else {
			st.head.apply(st.s, out, st.history, from)
			for i := range st.stages {
				st.addStage(&st.stages[i], out, from)
			}
		}
		st.clock += uint(len(out))
	}
}

// record appends samples to the history, and returns the index of the first.
func (st *Stream[E]) record(samples []E) int {
	if len(st.history)+len(samples) > cap(st.history) {
		kept := 2 * len(st.whole.taps)
		old := st.history[len(st.history)-kept:]
		for lo := 0; lo < kept; lo += workers.Step { // the two overlap, so go forward
			workers.Checkpoint()
			copy(st.history[lo:], floats.Clip(old, lo, lo+workers.Step))
		}
		st.history = st.history[:kept]
	}
	from := len(st.history)
	st.history = st.history[:from+len(samples)]
	workers.Copy(st.history[from:], samples)
	return from
}

// addStage adds the share of a stage to the results from an index of the history on.
func (st *Stream[E]) addStage(g *stage[E], dst []E, from int) {
	delay := len(g.pending)
	for phase := int(st.clock & uint(delay-1)); len(dst) > 0; phase = 0 {
		n := min(len(dst), delay-phase)
		if start := from - phase; start >= delay { // or else the signal is too young
			if !g.ready {
				g.apply(st.s, g.pending, st.history[:start], start-delay)
			}
			for i, x := range g.pending[phase:][:n] {
				dst[i] += x
			}
			g.ready = phase+n < delay
		}
		dst, from = dst[n:], from+n
	}
}

func (st *Stream[E]) forgetPending() {
	for i := range st.stages {
		st.stages[i].ready = false
	}
}

// TailLen returns how many results follow that of the last sample.
func (st *Stream[E]) TailLen() int {
	if len(st.history) == 0 {
		return 0
	}
	return len(st.whole.taps) - 1
}

// Tail sets dst to those results.
func (st *Stream[E]) Tail(dst []E) { st.whole.apply(st.s, dst, st.history, len(st.history)) }

// Reset starts a new signal.
func (st *Stream[E]) Reset() {
	st.history, st.clock = st.history[:0], 0
	st.forgetPending()
}
