package match

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/internal/workers"
)

// scan reports offsets from lo by comparing symbols. It returns hi, or the offset
// at which transforms have turned out to be cheaper.
func (s *searcher[S]) scan(lo, hi int) int {
	pattern, b := &s.packed, s.budget(hi-lo)
	if !b.allows(0, 0) {
		return lo
	}
	// Whole words of offsets, whose words of pattern all end within the text.
	if n := min(hi-lo, len(s.text)-len(pattern.words)*lanes[S]()+1-lo) &^ (lanes[S]() - 1); n > 0 {
		text, done := cursorAt(s.text[lo:][:n-1+len(pattern.words)*lanes[S]()]), n
		switch {
		case s.goal != countMismatches:
			s.found, done = scanWithin[S](s.found, text, pattern, lo, n, s.k, b)
		case b.allows(n, wordCost*int64(n)*int64(len(pattern.words))):
			countAll[S](s.found[lo-s.first:][:n], text, pattern)
		default:
			done = 0
		}
		if lo += done; done < n {
			return lo
		}
	}
	for last := len(pattern.words) - 1; lo < hi; lo++ {
		// The last word of the pattern may reach past the text.
		mismatches, _ := pattern.distance(cursorAt(s.text[lo:][:last*lanes[S]()]), pattern.words[:last], math.MaxInt)
		w := pattern.words[last]
		mismatches += bits.OnesCount64(pattern.mismatches(loadPadded(s.text[lo+last*lanes[S]():]), w.symbols) & w.solid)
		s.report(lo, mismatches)
	}
	return hi
}

// scanWithin appends those of n offsets from lo that have at most limit
// mismatches, and returns how many offsets the budget allowed it to try.
func scanWithin[S Symbol](found []int, text cursor, pattern *packed, lo, n, limit int, b budget) ([]int, int) {
	s, spent := sieveFor[S](pattern, limit), int64(0)
	for i := 0; i < n; i += lanes[S]() {
		var passed uint64
		if i, passed = sift[S](text, pattern.comparer, &s, i, n); s.final {
			found = pushLanes[S](found, lo+i, passed)
			continue
		}
		for ; passed != 0; passed &= passed - 1 {
			offset := i + firstLane[S](passed)
			if !b.allows(offset, spent) {
				return found, offset
			}
			mismatches, words := pattern.distance(text.plus(offset*symbolBytes[S]()), pattern.words, limit)
			if spent += offsetCost + wordCost*int64(words); mismatches <= limit {
				found = push(found, lo+offset)
			}
		}
	}
	return found, n
}

// distance counts the mismatches of words at the start of the text until they pass
// a limit. It also returns how many it compared.
func (c comparer) distance(text cursor, words []patternWord, limit int) (mismatches, compared int) {
	for i, w := range words {
		if failed := c.mismatches(text.load(8*i), w.symbols) & w.solid; failed != 0 {
			if mismatches += bits.OnesCount64(failed); mismatches > limit {
				return mismatches, i + 1
			}
		}
	}
	return mismatches, len(words)
}

// countAll sets counts to the mismatches of the first offsets of the text.
func countAll[S Symbol](counts []int, text cursor, pattern *packed) {
	workers.Clear(counts)
	for j, w := range pattern.words {
		c, shifted := pattern.comparer, text.plus(8*j)
		for i := range counts {
			counts[i] += bits.OnesCount64(c.mismatches(shifted.load(i*symbolBytes[S]()), w.symbols) & w.solid)
		}
	}
}

// A budget is what the scan of a block may spend: a start, and a rate for each
// offset that it has passed.
type budget struct{ start, rate int64 }

func (b budget) allows(offsets int, spent int64) bool { return spent < b.start+b.rate*int64(offsets) }

// budget lets a scan of so many offsets waste a small share of what transforms
// would cost. Those cost as much for a few offsets as for a whole block.
func (s *searcher[S]) budget(offsets int) budget {
	correlations := int64(5)
	if s.isExact() {
		correlations = 2
	}
	whole := int64(s.transform) * (correlations + 1) * int64(s.size)
	rate := whole / int64(s.step)
	return budget{whole/32 + rate*int64(s.step-offsets), rate}
}
