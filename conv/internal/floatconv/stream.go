package floatconv

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/window"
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
	e           engine[E]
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
	// prepared has their stand-in, and finite is set if that leaves none out.
	prepared prepared[E]
	finite   bool
	cost     float64
}

// A stage is the taps from a delay on, with its share of the current results.
type stage[E floats.Number] struct {
	segment[E]
	pending []E // as long as the delay
	ready   bool
}

// NewStream keeps the taps, of which there is at least one.
func NewStream[E floats.Number](s *options.Settings, taps []E) *Stream[E] {
	st := &Stream[E]{piece: max(2*len(taps), shortestPiece)}
	e := &st.e
	e.init(s)
	if st.whole = e.newSegment(taps, st.piece); !st.whole.isDirect() {
		st.piece = intmath.CeilDiv(st.piece, st.whole.prepared.step()) * st.whole.prepared.step()
	}
	st.history = make([]E, 0, 3*len(taps)+st.piece)
	st.head = segment[E]{taps: taps}
	if !st.whole.isDirect() && len(taps) > headTaps+headTaps/2 {
		st.head.taps = taps[:headTaps]
	}
	st.perSample = st.head.costOf(e, shortestPiece) / shortestPiece
	for delay := len(st.head.taps); delay < len(taps); delay *= growth {
		next := stage[E]{segment: e.newSegment(floats.Clip(taps, delay, growth*delay), delay), pending: make([]E, delay)}
		st.stages, st.perSample = append(st.stages, next), st.perSample+next.costOf(e, delay)/float64(delay)
	}
	return st
}

// newSegment prepares taps for n results at a time.
func (e *engine[E]) newSegment(taps []E, n int) segment[E] {
	g := segment[E]{taps: taps}
	m := e.choose(window.Window{LenA: n + len(taps) - 1, LenB: len(taps), From: len(taps) - 1, N: n})
	if m.isDirect() {
		return g
	}
	if m.piece > 0 { // those would need a spectrum each
		m.cells = fftsched.RingCells(e.k, n+len(taps)-1)
	}
	ring, norm := fftsched.NewRing(e.k, m.cells), e.norm(taps)
	g.prepared = e.prepare(ring, make([]E, ring.Terms()), e.standIn(taps, norm, 1))
	g.finite, g.cost = isFinite(norm), e.blockCost(m.cells)
	return g
}

func (g *segment[E]) isDirect() bool { return g.prepared.spectrum == nil }

// costOf estimates the cost of n results.
func (g *segment[E]) costOf(e *engine[E], n int) float64 {
	if g.isDirect() {
		return e.directCost(n, len(g.taps), 1)
	}
	return float64(intmath.CeilDiv(n, g.prepared.step())) * g.cost
}

// apply sets dst to the terms of signal·taps from an index on.
func (g *segment[E]) apply(e *engine[E], dst, signal []E, from int) {
	signal, from = trim(signal, len(g.taps), from, len(dst))
	if g.isDirect() {
		e.linear(dst, signal, g.taps, from)
		return
	}
	norm, taps := e.norm(signal), &g.prepared.taps
	g.prepared.convolve(e, dst, signal, from, taps.exponent == 0 && areTame[E](norm, taps.norm))
	if !isFinite(norm) {
		e.addNonFinite(dst, from, signal, g.taps, nil)
	}
	if !g.finite {
		e.addNonFinite(dst, from, g.taps, signal, nil)
	}
}

// Process sets dst to the next len(block) results. The two may be the same slice.
func (st *Stream[E]) Process(dst, block []E) {
	for lo := 0; lo < len(block); lo += st.piece {
		out := floats.Clip(dst, lo, lo+st.piece)
		from := st.record(block[lo:][:len(out)])
		if !st.whole.isDirect() && st.whole.costOf(&st.e, len(out)) < st.perSample*float64(len(out)) {
			st.whole.apply(&st.e, out, st.history, from)
			st.forgetPending()
		} else {
			st.head.apply(&st.e, out, st.history, from)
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
				g.apply(&st.e, g.pending, st.history[:start], start-delay)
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
func (st *Stream[E]) Tail(dst []E) { st.whole.apply(&st.e, dst, st.history, len(st.history)) }

// Reset starts a new signal.
func (st *Stream[E]) Reset() {
	st.history, st.clock = st.history[:0], 0
	st.forgetPending()
}
