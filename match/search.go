package match

import (
	"github.com/butterfly/butterfly/conv"
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/options"
	"github.com/butterfly/butterfly/internal/workers"
)

type goal int

const (
	countMismatches goal = iota // gives a count for each offset
	findWithin                  // these two append offsets
	findWithSlack
)

// A query is what one call asks of a pattern.
type query[S Symbol] struct {
	text []S
	goal goal
	k    int
	set  *backend.Set
	// workers limits the goroutines, as workers.Count takes it.
	workers int
	tuning
}

func newQuery[S Symbol](text []S, g goal, k int, opts []conv.Option) query[S] {
	s := options.Resolve(opts)
	return query[S]{text, g, k, s.Backend, s.Workers, tuningFor(s.Backend)}
}

// isExact reports whether the query is for offsets without a mismatch.
func (q *query[S]) isExact() bool { return q.goal == findWithin && q.k == 0 }

// blockSize returns the length of the transforms for a pattern of m symbols and
// so many offsets. A block of that many symbols has size-m+1 offsets.
func (t tuning) blockSize(m, offsets int) int {
	return min(intmath.CeilPow2(max(3*m, t.leastBlock)), intmath.CeilPow2(max(m+offsets-1, leastSize)))
}

// run answers a query for all offsets. If it counts, dst has an element for each.
func (p *Pattern[S]) run(dst []int, q query[S]) []int {
	n := p.offsets(q.text)
	switch {
	case n == 0:
		return dst
	case p.pieces != nil:
		return p.inPieces(dst, q, n)
	}
	return p.runRange(dst, q, 0, n)
}

// runRange is run for the offsets from lo up to hi, and a pattern of one piece.
// Counts go to dst from its start.
func (p *Pattern[S]) runRange(dst []int, q query[S], lo, hi int) []int {
	size := q.blockSize(len(p.symbols), hi-lo)
	blocks := (hi - lo) / (size - len(p.symbols) + 1)
	if goroutines, within := workers.Divide(workers.Count(q.workers, (hi-lo)/q.share), blocks); goroutines > 1 {
		q.workers = within
		return p.inParallel(dst, q, size, lo, hi, goroutines)
	}
	return p.search(dst, q, size, lo, hi)
}

func (p *Pattern[S]) inParallel(dst []int, q query[S], size, lo, hi, goroutines int) []int {
	share := workers.RangeLen(goroutines, hi-lo, size-len(p.symbols)+1)
	found := make([][]int, (hi-lo-1)/share+1)
	workers.Each(goroutines, len(found), func(i int) {
		from := lo + i*share
		to := from + min(share, hi-from)
		if q.goal == countMismatches {
			p.search(dst[from-lo:], q, size, from, to)
		} else {
			found[i] = p.search(nil, q, size, from, to)
		}
	})
	total := 0
	for _, offsets := range found {
		total += len(offsets)
	}
	dst = reserve(dst, total)
	for _, offsets := range found {
		workers.Copy(dst[len(dst):cap(dst)], offsets)
		dst = dst[:len(dst)+len(offsets)]
	}
	return dst
}

// A searcher is a query under way on one goroutine.
type searcher[S Symbol] struct {
	*Pattern[S]
	query[S]
	correlator
	// found has the offsets so far, or room for the counts from offset first.
	found []int
	first int
}

func (p *Pattern[S]) search(dst []int, q query[S], size, lo, hi int) []int {
	s := searcher[S]{Pattern: p, query: q, found: dst, first: lo}
	s.size, s.step = size, size-len(p.symbols)+1
	if q.goal == findWithSlack || s.prefersBitSets(hi-lo) {
		s.searchWithSlack(lo, hi)
	} else {
		s.searchAligned(lo, hi)
	}
	s.release()
	return s.found
}

// prefersBitSets reports whether to find exact matches as those with a slack of 0.
// That reads the text once for each distinct symbol, where in a repeat the scan
// reads it once for each place in the pattern.
func (s *searcher[S]) prefersBitSets(offsets int) bool {
	if !s.isExact() || len(s.symbols) > shortPattern || s.packed.variety > fewSymbols || offsets < 64 {
		return false
	}
	distinct := s.indexed().distinct()
	return distinct <= fewSymbols && s.packed.solid >= placesPerSymbol*distinct
}

// searchAligned scans each block until that has cost too much. Transforms then
// take a whole block from there.
func (s *searcher[S]) searchAligned(lo, hi int) {
	allPass := s.packed.solid == 0 || s.goal == findWithin && s.packed.solid <= s.k
	for ; lo < hi && allPass; lo++ {
		s.report(lo, 0)
	}
	for lo < hi {
		end := lo + min(s.step, hi-lo)
		if lo = s.scan(lo, end); lo == end {
			continue
		}
		end = lo + min(s.step, hi-lo)
		if s.isExact() {
			s.findByTransforms(lo, end)
		} else {
			s.countByTransforms(lo, end)
		}
		lo = end
	}
}

// report records the mismatches of an offset. Any number above k will do if the
// goal is not to count.
func (s *searcher[S]) report(offset, mismatches int) {
	if s.goal == countMismatches {
		s.found[offset-s.first] = mismatches
	} else if mismatches <= s.k {
		s.found = push(s.found, offset)
	}
}
