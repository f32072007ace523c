package floatconv

import (
	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
)

// A transform would spread a NaN or an infinity to every term, so it reads them as
// 0, and their products are added afterwards. No part of such a product is finite,
// so adding one twice does no harm.

// eachNonFinite visits the terms that have a NaN or an infinity for a part.
func (e *engine[E]) eachNonFinite(terms []E, visit func(i int)) {
	const step = 256
	for lo := 0; lo < len(terms); lo += step {
		if some := floats.Clip(terms, lo, lo+step); !isFinite(e.norm(some)) {
			for i, x := range some {
				if x-x != 0 {
					visit(lo + i)
				}
			}
		}
	}
}

// finiteCopy returns the terms with 0 for those.
func (e *engine[E]) finiteCopy(terms []E) scratch.Buffer[E] {
	finite := scratch.Get[E](len(terms))
	floats.Copy(finite.Data, terms, e.limit)
	e.eachNonFinite(finite.Data, func(i int) { finite.Data[i] = 0 })
	return finite
}

func isNaN[E floats.Number](x E) bool { return x != x }

func fillWithNaN[E floats.Number](dst []E) {
	nan := E(0)
	nan /= nan // for every part
	for i := range dst {
		dst[i] = nan
	}
}

// nonFinite lists the terms of an input that are not finite.
type nonFinite[E floats.Number] struct {
	terms  []E
	places scratch.Buffer[int32]
	nans   int
}

func (e *engine[E]) findNonFinite(terms []E) nonFinite[E] {
	x, count := nonFinite[E]{terms: terms, places: scratch.Get[int32](len(terms))}, 0
	e.eachNonFinite(terms, func(i int) {
		x.places.Data[count], count = int32(i), count+1
		if isNaN(terms[i]) {
			x.nans++
		}
	})
	x.places.Data = x.places.Data[:count]
	return x
}

func (x *nonFinite[E]) infinities() int { return len(x.places.Data) - x.nans }

// runLen returns how many of them, from a first one, are equal neighbours.
func (x *nonFinite[E]) runLen(first int) int {
	places, n := x.places.Data[first:], 1
	for n < len(places) && places[n] == places[0]+int32(n) && x.terms[places[n]] == x.terms[places[0]] {
		n++
	}
	return n
}

// narrow drops the finite terms at both ends, and returns how many were at the first.
func (x *nonFinite[E]) narrow() int {
	places := x.places.Data
	first := places[0]
	x.terms = x.terms[first : places[len(places)-1]+1]
	for i := range places {
		places[i] -= first
	}
	return int(first)
}

// addNonFinite adds, to the terms of a·b from an index on, the products with the
// terms of a that are not finite. If b has gaps, which give none, it lies in a box.
// Time follows the results that those products reach.
func (e *engine[E]) addNonFinite(dst []E, from int, a, b []E, box *grid.Box) {
	var gapless grid.Box
	if box == nil {
		box = &gapless
		box.Add(len(b), 1)
	}
	a, from = trim(a, len(b), from, len(dst))
	for lo, step := 0, max(4*len(b), 1<<12); lo < len(a); lo += step {
		some := floats.Clip(a, lo, lo+step)
		if isFinite(e.norm(some)) {
			continue
		}
		x := e.findNonFinite(some)
		if len(x.places.Data) > 0 {
			start := lo + x.narrow() - from
			reached := floats.Clip(dst, start, start+len(x.terms)+len(b)-1)
			e.addProducts(reached, max(-start, 0), &x, b, box)
		}
		x.places.Release()
	}
}

// addProducts takes few terms, or few runs of them, one at a time, and counts the
// products of many.
func (e *engine[E]) addProducts(dst []E, from int, x *nonFinite[E], b []E, box *grid.Box) {
	counter := e.counter()
	w := window.Window{LenA: len(x.terms), LenB: len(b), From: from, N: len(dst)}
	switch oneByOne, byRuns, counting := e.oneByOneCost(x, len(dst), box), runsCost(x, box), countingCost(x, &counter, w); {
	case oneByOne <= min(byRuns, counting):
		e.addOneByOne(dst, from, x, b, box)
	case byRuns <= counting:
		x.addRuns(dst, from, b, box)
	default:
		x.count(dst, b, box, func(dst, a, b []float64) { counter.linear(dst, a, b, from) })
	}
}

func (x *nonFinite[E]) addRuns(dst []E, from int, b []E, box *grid.Box) {
	for i, n := 0, 0; i < len(x.places.Data); i += n {
		place := int(x.places.Data[i])
		n = x.runLen(i)
		for row := range box.Rows() {
			offset := box.Offset(row)
			addRun(dst, b[offset:][:box.RowLen()], x.terms[place], n, place+offset-from)
		}
	}
}

// addRun adds the convolution of the terms with n copies of x to dst from any index on.
// Cut into blocks of n, the terms that reach one result are the end of one block and
// the start of the next.
func addRun[E floats.Number](dst, terms []E, x E, n, start int) {
	for lo := 0; lo < len(terms); lo += n {
		block := floats.Clip(terms, lo, lo+n)
		var head, tail E
		for i := range n {
			if i < len(block) {
				head += x * block[i]
			}
			if j := n - 1 - i; j < len(block) {
				tail += x * block[j]
			}
			if k := start + lo + i; uint(k) < uint(len(dst)) {
				dst[k] += head
			}
			if k := start + lo + 2*n - 2 - i; uint(k) < uint(len(dst)) {
				dst[k] += tail
			}
		}
	}
}

func (e *engine[E]) addOneByOne(dst []E, from int, x *nonFinite[E], b []E, box *grid.Box) {
	const shortLine = 32 // for the kernel
	for number := range box.Lines() {
		line, filled := box.Line(number), 0
		terms := b[line.Start:][:(line.N-1)*line.Stride+1]
		for _, i := range x.places.Data {
			switch start := int(i) + line.Start - from; {
			case start >= len(dst) || start+len(terms) <= 0:
			case line.Stride == 1 && isNaN(x.terms[i]):
				fillWithNaN(floats.Clip(dst, max(start, filled), start+len(terms)))
				filled = start + len(terms)
			case line.Stride == 1 && line.N >= shortLine:
				e.addTap(dst, terms, x.terms[i:i+1], -start)
			default:
				addStrided(dst, terms, x.terms[i], start, line.Stride)
			}
		}
	}
}

// addStrided adds x times the terms a stride apart to dst from any index on.
func addStrided[E floats.Number](dst, terms []E, x E, start, stride int) {
	j := 0
	if start < 0 {
		j = intmath.CeilDiv(-start, stride) * stride
	}
	for end := min(len(terms), len(dst)-start); j < end; j += stride {
		dst[start+j] += x * terms[j]
	}
}
