package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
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

// addProducts takes few terms one at a time, and counts the products of many.
func (e *engine[E]) addProducts(dst []E, from int, x *nonFinite[E], b []E, box *grid.Box) {
	counter := e.counter()
	w := window.Window{LenA: len(x.terms), LenB: len(b), From: from, N: len(dst)}
	if e.oneByOneCost(x, len(dst), box) > countingCost(x, &counter, w) {
		x.count(dst, b, box, func(dst, a, b []float64) { counter.linear(dst, a, b, from) })
		return
	}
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

// count adds the products with b by any kind of convolution. That counts them for
// each result and sums their signs, where a NaN has the sign 0. They are all
// infinities of one sign exactly if the two totals match. Totals are integers, and
// the errors of a transform in double precision stay far below 1/2.
func (x *nonFinite[E]) count(dst, b []E, box *grid.Box, convolve func(dst, a, b []float64)) {
	marks, others := scratch.Get[float64](len(x.terms)), scratch.Get[float64](len(b))
	counts, signs := scratch.Get[float64](len(dst)), scratch.Get[float64](len(dst))
	parts, factors := floats.Parts[E](), realsOf(b)
	for p := range parts {
		if !x.mark(marks.Data, p, func(float64) float64 { return 1 }) {
			continue
		}
		markRows(others.Data, box)
		convolve(counts.Data, marks.Data, others.Data)
		signed := x.infinities() > 0 && x.mark(marks.Data, p, signOf)
		workers.Clear(signs.Data)
		for q := range parts {
			if signed {
				for i := range others.Data {
					others.Data[i] = signOf(factors.at(i*parts+q)) * float64(1-2*p*q) // i·i = -1
				}
				convolve(signs.Data, marks.Data, others.Data)
			}
			addTotals(realsOf(dst), parts, p^q, counts.Data, signs.Data)
		}
	}
	marks.Release()
	others.Release()
	counts.Release()
	signs.Release()
}

// mark stands in for one part of the terms: by a function of it if that is not
// finite, and otherwise by 0. It reports whether any mark is not 0.
func (x *nonFinite[E]) mark(marks []float64, part int, of func(float64) float64) (marked bool) {
	parts, values := floats.Parts[E](), realsOf(x.terms)
	workers.Clear(marks)
	for _, i := range x.places.Data {
		if value := values.at(int(i)*parts + part); !isFinite(value) {
			marks[i] = of(value)
			marked = marked || marks[i] != 0
		}
	}
	return marked
}

// markRows puts 1 in a box, and 0 in its gaps.
func markRows(marks []float64, box *grid.Box) {
	workers.Clear(marks)
	for row := range box.Rows() {
		terms := marks[box.Offset(row):][:box.RowLen()]
		for i := range terms {
			terms[i] = 1
		}
	}
}

func signOf(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return 0
	}
	return math.Copysign(1, x)
}

// addTotals adds to one of the parts of each term.
func addTotals(dst reals, parts, part int, counts, signs []float64) {
	for i, count := range counts {
		if count > 0.5 {
			at, total := i*parts+part, math.NaN()
			if count-math.Abs(signs[i]) < 0.5 {
				total = signs[i] * math.Inf(1)
			}
			dst.set(at, dst.at(at)+total)
		}
	}
}
