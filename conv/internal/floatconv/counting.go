package floatconv

import (
	"math"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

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
