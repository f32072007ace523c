package floatconv

import (
	"math/bits"

	"github.com/butterfly/butterfly/conv/internal/grid"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/window"
)

// A method is the direct sum, or products in a ring of so many cells: one for
// each block, or a single one. For a full result that ring may be a little short.
type method struct {
	cells    int
	inBlocks bool
	// piece, unless 0, is how many terms of b go through the method at a time.
	piece int
	cost  float64
}

func (m method) isDirect() bool { return m.cells == 0 }

// Costs count vector multiply-adds of the direct sum. They are fitted to
// BenchmarkMethods, which times every method beside the one that is chosen.
const (
	// Plain loops finish first with so few products, or real results of so few taps.
	fewProducts, fewResults, fewTaps = 160, 4, headTaps
	// callCost is that of a product in the smallest ring.
	callCost = 400
	// rowCost is that of a direct sum's call for one row of taps, and tileCost that of
	// starting on some results, or on a signal.
	rowCost, tileCost = 60, 50
	// cachedNumbers is how many of complex128 make a ring miss the first-level
	// cache, and 32 times as many miss the second.
	cachedNumbers = 1 << 10
)

// areFew reports whether plain loops finish first with n results, of any taps.
func areFew[E floats.Number](n int) bool { return n*floats.Parts[E]() <= 2 }

// directCost is for so many rows of taps that each reach n results, without their calls.
func (e *engine[E]) directCost(n, rowLen, rows int) float64 {
	// A complex product is four real ones. In vectors it costs less, as they share two loads.
	weight, taps, lanes := float64(2*floats.Parts[E]()-1), float64(rowLen), e.k.Lanes
	if lanes == 1 && weight > 1 {
		weight = 4
	}
	if areFew[E](n) {
		return 1.6 * weight * float64(n) * taps * float64(rows) // in scalar code
	}
	// A sum waits for its last step, so a few results cost as much as many.
	const latency, perRow = 4, 2
	loads, whole := taps, e.wholeResults(n)
	if weight == 1 && lanes > 1 && whole >= e.pass { // taps a vector apart share theirs
		loads -= 0.6 * float64(rowLen&^(2*lanes-1)/2+max(rowLen&(2*lanes-1)-lanes, 0))
	}
	vectors := float64(whole >> intmath.Log2(lanes))
	return float64(rows) * max(weight*vectors*(loads+perRow), latency*taps)
}

func (e *engine[E]) transformCost(cells int) float64 {
	perCell := 3 + 1.1*float64(bits.Len(uint(cells)))
	doubles := e.k.Lanes // that a vector would hold
	if floats.Single[E]() {
		doubles = max(doubles/2, 1)
	}
	for size := cells * doubles; size > cachedNumbers; size /= 32 {
		perCell += 1 + 0.2*float64(doubles)
	}
	return perCell * float64(cells)
}

// blockCost is that of one product with a prepared side.
func (e *engine[E]) blockCost(cells int) float64 {
	return callCost + 2*e.transformCost(cells) + float64(cells*(4+2*e.k.Lanes))
}

// slabCost is the directCost of a trimmed window whose b has its taps in rows.
func (e *engine[E]) slabCost(w window.Window, rowLen, rows int) float64 {
	overhang := min(rowLen, edgeBlock*e.k.Lanes)
	return e.directCost(min(w.N, int(w.Products()/float64(w.LenB))+overhang), rowLen, rows)
}

// nanosecond converts from the costs of package grid.
func (e *engine[E]) nanosecond() float64 {
	if e.k.Lanes == 1 {
		return 2
	}
	return 3
}

// choose picks the method for a trimmed window whose b is the shorter.
func (e *engine[E]) choose(w window.Window) method {
	m := e.cheapest(e.slabCost(w, w.LenB, 1), w)
	if m.isDirect() && w.N <= tileResults && w.LenB > directPiece {
		m.piece = directPiece
	}
	return m
}

// cheapest compares the transforms with a direct sum of a known cost.
func (e *engine[E]) cheapest(direct float64, w window.Window) method {
	best := method{cost: direct}
	if e.onlyDirect || direct < 2*callCost {
		return best
	}
	consider := func(m method, products, spectra int) {
		if m.cost += float64(spectra)*e.transformCost(m.cells) + float64(products)*e.blockCost(m.cells); m.cost < best.cost {
			best = m
		}
	}
	cells := func(terms int) int { return fftsched.RingCells(e.k, terms) }
	cycle := w.Cycle()
	consider(method{cells: cells(cycle)}, 1, 1)
	if w.N == w.Total() {
		const mostWrapped = 10 // one term in so many
		m := method{cells: cells(max(w.N-w.N/mostWrapped, w.LenA))}
		if n := w.N - m.cells*fftsched.CellTerms(e.k); n > 0 {
			m.cost = float64(n) + e.choose(window.Window{LenA: n, LenB: n, From: n - 1, N: n}).cost
			consider(m, 1, 1)
		}
	}
	// A ring holds a block of results with all the taps, or a piece of the taps with
	// all the results.
	const longestRing = 64 // times what it holds whole
	whole, split := min(w.LenB, w.N), max(w.LenB, w.N)
	for terms := 1 << bits.Len(uint(whole+whole/4)); terms < cycle && terms/longestRing <= max(whole, 64); terms *= 2 {
		count := intmath.CeilDiv(split, terms-whole+1)
		part := intmath.CeilDiv(split, count)
		if m := (method{cells: cells(part + whole - 1), inBlocks: count > 1}); w.N >= w.LenB {
			consider(m, count, 1)
		} else {
			const adding = 8 // for each result of a piece
			consider(method{cells: m.cells, piece: part, cost: float64(count) * float64(callCost+adding*w.N)}, count, count)
		}
	}
	return best
}

// oneByOneCost is that of adding the products of some terms with a box to n results.
func (e *engine[E]) oneByOneCost(x *nonFinite[E], n int, box *grid.Box) float64 {
	const perCall, perFill, perStrided = 16, 2, 3
	line, lines, places := box.Line(0), float64(box.Lines()), float64(len(x.places.Data))
	reach, nans := min(line.N, intmath.CeilDiv(n, line.Stride)), float64(x.nans)
	if line.Stride > 1 {
		return lines * places * (perCall + perStrided*float64(reach*floats.Parts[E]()))
	}
	infinite := float64(x.infinities()) * (rowCost + e.directCost(reach, 1, 1))
	return lines * (infinite + perCall*nans + perFill*min(nans*float64(reach), float64(n)))
}

// runsCost is that of adding them a run of equal terms at a time.
func runsCost[E floats.Number](x *nonFinite[E], box *grid.Box) float64 {
	const perCall, perTerm = 16, 10
	runs, places := 0, len(x.places.Data)
	for i := 0; i < places; i += x.runLen(i) {
		runs++
	}
	row := float64(runs)*float64(perCall+box.RowLen()) + float64(places)
	return float64(perTerm*floats.Parts[E]()) * float64(box.Rows()) * row
}

// countingCost is that of counting those products instead, in a window.
func countingCost[E floats.Number](x *nonFinite[E], counter *engine[float64], w window.Window) float64 {
	const marking = 8 // for each term
	parts := floats.Parts[E]()
	convolutions := parts + min(x.infinities(), 1)*parts*parts
	w, _, _ = w.Trim()
	return float64(convolutions) * (counter.choose(w.LongerFirst()).cost + marking*float64(w.Total()))
}
