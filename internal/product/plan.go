package product

import (
	"math/bits"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/workers"
)

// minSize is the shortest transform: two vectors on every back end.
const minSize = 2 * backend.MaxLanes

// largestWhole is the longest product that is one transform. Above it, two halves
// are as fast, in half the memory.
const largestWhole = 1 << 14

// largestShort is the longest product that nttsched.MultiplyShort speeds up.
const largestShort = 1 << 12

// Costs, in units of one level of one transform on one word.
const (
	leafCost = 6     // for each word, with the levels that the leaf replaces left in
	foldCost = 2     // for each word that is folded into a smaller part
	jobCost  = 4000  // for setting up a traversal
	partCost = 12000 // for the constants of one more part
)

func transformCost(size, transforms int) float64 {
	return float64(size)*float64(transforms*intmath.Log2(size)+leafCost) + jobCost
}

// A plan is a way to compute a linear product by transforms.
type plan struct {
	// size is the cyclic length that the twiddles must cover.
	size int
	// If blocks is set, the longer input goes through in blocks of that size.
	blocks bool
	// Otherwise the product is taken modulo nodes of size first, and of each
	// power of two in rest. Any terms past those come from addQuotient.
	first, rest int
}

func inBlocks(size int) plan { return plan{size: size, blocks: true, first: size} }

// isShort reports whether nttsched.MultiplyShort suits the plan.
func (p plan) isShort() bool {
	return p.first == p.size && !p.blocks && nttsched.MinShort <= p.size && p.size <= largestShort
}

// planLinear returns the cheapest plan for inputs of these lengths.
func planLinear(long, short int) plan {
	n := long + short - 1
	size := max(intmath.CeilPow2(n), minSize)
	best := plan{size: size, first: size}
	// Splitting these saves less than it takes to set up.
	if size <= 512 || size <= largestShort && 4*n > 3*size && 32*short > size {
		return best
	}
	least := transformCost(size, 3)
	half := size / 2
	if size > largestWhole {
		best = plan{size: size, first: half, rest: half}
	}
	for grain := half / 2; grain >= max(half/64, minSize); grain /= 2 {
		rest := intmath.RoundUp(n-half, grain)
		if rest == half || bits.OnesCount(uint(rest)) >= maxParts {
			continue
		}
		cost := transformCost(half, 3)
		for parts := rest; parts != 0; parts &= parts - 1 {
			cost += transformCost(parts&-parts, 3) + foldCost*float64(n+half) + partCost
		}
		if cost < least {
			best, least = plan{size: size, first: half, rest: rest}, cost
		}
	}
	if block, cost := planBlocks(long, short); cost+transformCost(block, 1) < least {
		return inBlocks(block)
	}
	return best.withoutLastPart(n, short)
}

// withoutLastPart stops the plan a little before the end of a product of n
// terms, if the others are few enough to come from a short product.
func (p plan) withoutLastPart(n, short int) plan {
	shorter := plan{size: p.size, first: 1 << intmath.Log2(n)}
	if n-shorter.first > shorter.first/8 {
		shorter.rest = p.rest & (p.rest - 1)
	}
	if excess := n - shorter.first - shorter.rest; shorter.first >= 4*minSize && 0 < excess && excess <= min(shorter.first/8, short) {
		return shorter
	}
	return p
}

// planBlocks returns the cheapest size for passing a long input through the
// spectrum of a short one, and its cost.
func planBlocks(long, short int) (size int, cost float64) {
	n := long + short - 1
	whole := max(intmath.CeilPow2(n), minSize)
	size, cost = whole, transformCost(whole, 2)
	for block := max(intmath.CeilPow2(short+short/2), minSize); block < whole; block *= 2 {
		step := block - short + 1
		if c := float64((n+step-1)/step) * transformCost(block, 2); c < cost {
			size, cost = block, c
		}
	}
	return size, cost
}

// Goroutines returns how many goroutines to use for a result of n words, under
// a limit as workers.Count takes it.
func Goroutines[T backend.Word](limit, n int) int {
	return workers.Count(limit, n/backend.WordsIn[T](nttsched.ParallelBytes))
}
