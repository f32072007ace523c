package floatconv

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
)

// A method is the direct sum, or products in a ring of so many cells: one for
// each block, or a single one. For a full result that ring may be a little short.
type method struct {
	cells    int
	inBlocks bool
	cost     float64
}

func (m method) isDirect() bool { return m.cells == 0 }

// Costs count vector multiply-adds of the direct sum. They are fitted to
// BenchmarkMethods, which times every method beside the one that is chosen.
const (
	// Plain loops finish first with so few real results, or products.
	fewResults, fewProducts = 4, 160
	// callCost is that of a product in the smallest ring.
	callCost = 300
	// cachedNumbers is how many complex numbers make a ring miss the first-level
	// cache, and 32 times as many miss the second.
	cachedNumbers = 1 << 10
)

// directCost is for n results that take so many products in all, from so many
// rows of taps.
func directCost[E floats.Number](k *backend.FloatKernels, n, taps, rows int, products float64) float64 {
	// A complex product is four real ones, but they share two loads.
	weight := float64(2*floats.Parts[E]() - 1)
	if weight == 1 && taps/rows >= 2*k.Lanes && k.Lanes > 1 {
		products *= 0.7 // most taps share their loads with another
	}
	// A sum waits for its last step, so a few results cost as much as many.
	const latency, perRow = 4, 2
	return max(weight*(products+perRow*float64(n)*float64(rows))/float64(k.Lanes), latency*float64(taps))
}

func transformCost(k *backend.FloatKernels, cells int) float64 {
	perCell := 3 + 1.1*float64(bits.Len(uint(cells)))
	for size := cells * k.Lanes; size > cachedNumbers; size /= 32 {
		perCell += 1 + 0.2*float64(k.Lanes)
	}
	return perCell * float64(cells)
}

// blockCost is that of one product with a prepared side.
func blockCost(k *backend.FloatKernels, cells int) float64 {
	return callCost + 2*transformCost(k, cells) + float64(cells*(4+2*k.Lanes))
}

// choose picks the method for n results from an index on, where lenB ≤ lenA.
func choose[E floats.Number](s options.Settings, lenA, lenB, from, n int) method {
	k := floats.Widest(s.Backend)
	products := min(float64(n), float64(lenA+edgeBlock*k.Lanes)) * float64(lenB)
	return cheapest[E](s, directCost[E](k, n, lenB, 1, products), lenA, lenB, from, n)
}

// cheapest compares the transforms with a direct sum of a known cost.
func cheapest[E floats.Number](s options.Settings, direct float64, lenA, lenB, from, n int) method {
	best, k := method{cost: direct}, floats.Widest(s.Backend)
	if s.Direct || direct < 2*callCost {
		return best
	}
	consider := func(cells, count int, extra float64) {
		if cost := transformCost(k, cells) + float64(count)*blockCost(k, cells) + extra; cost < best.cost {
			best = method{cells, count > 1, cost}
		}
	}
	whole := max(from+n, lenA+lenB-1-from, lenA)
	consider(fftsched.RingCells[E](k, whole), 1, 0)
	if n == lenA+lenB-1 {
		const mostWrapped = 10 // one term in so many
		cells := fftsched.RingCells[E](k, max(n-n/mostWrapped, lenA))
		if wrapped := n - cells*fftsched.CellTerms[E](k); wrapped > 0 {
			consider(cells, 1, float64(wrapped)+choose[E](s, wrapped, wrapped, wrapped-1, wrapped).cost)
		}
	}
	const longestBlock = 64 // times the taps
	for terms := 1 << bits.Len(uint(lenB+lenB/4)); terms < min(n, whole) && terms/longestBlock <= max(lenB, 64); terms *= 2 {
		count := intmath.CeilDiv(n, terms-lenB+1)
		consider(fftsched.RingCells[E](k, intmath.CeilDiv(n, count)+lenB-1), count, 0)
	}
	return best
}
