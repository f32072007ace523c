package match

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/product"
)

// leastSize is the shortest block.
const leastSize = max(product.MinDomain, 64)

// The costs of the direct methods, in about one cycle each.
const (
	wordCost   = 4  // to compare a word of symbols, or to test 64 offsets for slack
	offsetCost = 12 // to turn to an offset that the probes let pass
	rankCost   = 8  // to look a symbol of the text up, and report its offset
	pairCost   = 2  // to count one pair of equal symbols
)

// fewWords is the longest pattern that is counted sooner a word at a time, for all offsets.
const fewWords = 4

// Bit sets find exact matches faster than the scan does if the pattern is at most
// so long, with at most so many distinct symbols, each in so many places on average.
const (
	shortPattern    = 64
	fewSymbols      = 4
	placesPerSymbol = 4
)

// tuning holds what picks the methods of a search. No result depends on it.
// BenchmarkMethods shows how well it picks.
type tuning struct {
	// transform is the cost, for each symbol of a block, of adding a correlation
	// to a sum. Finishing the sum costs about the same.
	transform int
	// leastBlock spreads the fixed costs of a block, and share is the least
	// number of offsets that is worth a goroutine.
	leastBlock, share int
}

func tuningFor(set *backend.Set) tuning {
	t := tuning{transform: 4, leastBlock: 1 << 12, share: 1 << 18}
	switch set.Name {
	case "avx2":
		t.transform = 6
	case "neon":
		t.transform = 14
	case "purego":
		t.transform = 32
	}
	return t
}
