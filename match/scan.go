package match

import (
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
		text, mismatches := cursorAt(s.text[lo:][:last*lanes[S]()]), 0
		if s.goal == countMismatches {
			mismatches = countWords[S](text, pattern.comparer, pattern.words[:last])
		} else {
			mismatches, _ = pattern.distance(text, pattern.words[:last], s.k)
		}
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

// countWords is distance without a limit. It counts in the lanes, while their sum fits one.
func countWords[S Symbol](text cursor, c comparer, words []patternWord) (mismatches int) {
	const most = 31
	laneBits := 8 * symbolBytes[S]()
	for lo := 0; lo < len(words); lo += most {
		counts, rest := uint64(0), text.plus(8*lo)
		for i, w := range words[lo:min(lo+most, len(words))] {
			counts += c.mismatches(rest.load(8*i), w.symbols) & w.solid >> (laneBits - 1)
		}
		mismatches += int(counts * ones[S]() >> (64 - laneBits))
	}
	return mismatches
}

// countAll sets counts to the mismatches of the first offsets of the text.
func countAll[S Symbol](counts []int, text cursor, pattern *packed) {
	if len(pattern.words) > fewWords {
		for i := range counts {
			counts[i] = countWords[S](text.plus(i*symbolBytes[S]()), pattern.comparer, pattern.words)
		}
		return
	}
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
// would cost, and two full comparisons. Transforms cost as much for a few offsets
// as for a whole block, so the rate is higher where there are few.
func (s *searcher[S]) budget(offsets int) budget {
	whole := int64(s.size) * s.blockCost()
	return budget{whole/32 + min(2*wordCost*int64(len(s.packed.words)), whole/4), whole / int64(offsets)}
}

// blockCost estimates what the indexed methods cost for each symbol of a block, in a
// text that resembles the pattern.
func (s *searcher[S]) blockCost() int64 {
	transform, variety := int64(s.transform), int64(max(s.packed.variety, 1))
	if s.isExact() {
		return 3 * transform
	}
	byPairs := rankCost + pairCost*int64(s.packed.solid)/variety
	// A text of other symbols than the pattern's may need a transform all the same.
	return min((min(variety, 5)+1)*transform, max(byPairs, transform))
}
