package match

import (
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// countByTransforms reports the mismatches of one block.
//
// It counts the solid positions of the pattern that match, a symbol of the text
// at a time. A frequent symbol takes a correlation. For a rare one it is cheaper
// to visit each pair of places in text and pattern, as Abrahamson saw.
func (s *searcher[S]) countByTransforms(lo, hi int) {
	x, m := s.indexed(), len(s.symbols)
	n := hi - lo + m - 1
	ranks, rare := scratch.Get[uint32](n), scratch.Get[uint32](int(x.absent())+1)
	// A pair counts towards the term that it would in a linear convolution.
	terms := scratch.Get[uint32](n + m - 1)
	x.rank(ranks.Data, s.text[lo:])
	workers.Clear(rare.Data)
	for _, rank := range ranks.Data {
		rare.Data[rank]++
	}

	summed, paired := false, false
	for rank, occurrences := range rare.Data {
		pairs := int64(occurrences) * int64(len(x.partners(uint32(rank))))
		if pairCost*pairs <= int64(s.transform)*int64(s.size) {
			paired = paired || pairs > 0
			continue
		}
		indicate(terms.Data, ranks.Data, uint32(rank))
		s.usePrime(0)
		s.addPartners(terms.Data[:n], uint32(rank))
		rare.Data[rank], summed = 0, true
	}
	matches := terms.Data[m-1:][:hi-lo]
	if summed {
		s.finish(matches)
	} else {
		workers.Clear(matches)
	}
	if paired {
		x.countPairs(terms.Data, ranks.Data, rare.Data)
	}
	s.reportAll(lo, matches)
	ranks.Release()
	rare.Release()
	terms.Release()
}

// indicate sets dst to 1 where the rank occurs, and to 0 elsewhere.
func indicate(dst, ranks []uint32, rank uint32) {
	dst = dst[:len(ranks)]
	for i, r := range ranks {
		dst[i] = ((r ^ rank) - 1) >> 31
	}
}

// countPairs adds to the terms for each symbol whose rank is nonzero in rare.
func (x *index[S]) countPairs(terms, ranks, rare []uint32) {
	for i, rank := range ranks {
		if rare[rank] == 0 {
			continue
		}
		shifted := terms[i:]
		for _, place := range x.partners(rank) {
			shifted[place]++
		}
	}
}

// reportAll reports the offsets from lo, given how many solid symbols match.
func (s *searcher[S]) reportAll(lo int, matches []uint32) {
	solid := s.packed.solid
	if s.goal == countMismatches {
		counts := s.found[lo-s.first:][:len(matches)]
		for i, count := range matches {
			counts[i] = solid - int(count)
		}
		return
	}
	for i, count := range matches {
		if solid-int(count) <= s.k {
			s.found = push(s.found, lo+i)
		}
	}
}
