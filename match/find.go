package match

import (
	"slices"

	"github.com/butterfly/butterfly/internal/scratch"
)

// findByTransforms reports the matches of one block.
//
// With x and y the ranks of text and pattern, the sum of xy(x-y)² vanishes just
// at a match. So does that of [x][y](x-y)², where [x] is min(x, 1), and it is at
// most m·σ². A sum below a product of primes is zero if it is so modulo each, so
// the offsets that pass one prime face the next until that bound is covered.
func (s *searcher[S]) findByTransforms(lo, hi int) {
	x, n := s.indexed(), hi-lo+len(s.symbols)-1
	ranks, values := scratch.Get[uint32](n), scratch.Get[uint32](n)
	x.rank(ranks.Data, s.text[lo:])
	sums, start := values.Data[:hi-lo], len(s.found)

	sigma := float64(x.distinct())
	// The factor of 1.001 outweighs any rounding.
	uncovered := 1.001 * float64(s.packed.solid) * sigma * sigma / float64(primes[0])
	zero := s.sumSquares(sums, ranks.Data, values.Data, 0)
	for i, sum := range sums {
		if sum == zero {
			s.found = push(s.found, lo+i)
		}
	}
	for prime := 1; uncovered >= 1 && len(s.found) > start; prime++ {
		zero = s.sumSquares(sums, ranks.Data, values.Data, prime)
		passed := slices.DeleteFunc(s.found[start:], func(offset int) bool { return sums[offset-lo] != zero })
		s.found, uncovered = s.found[:start+len(passed)], uncovered/float64(primes[prime])
	}
	ranks.Release()
	values.Release()
}

// sumSquares sets sums to those of x²·[y] - x·2y + [x]·y², modulo a prime and up
// to a constant, and returns the value that stands for zero. The spare slice is
// as long as ranks, and may hold sums.
func (s *searcher[S]) sumSquares(sums, ranks, spare []uint32, prime int) (zero uint32) {
	s.usePrime(prime)
	x, m := s.index, &s.ring.Modulus
	add := func(text []uint32, term int, f func(y uint32) uint32) {
		s.add(text, 3*prime+term, func(pattern []uint32) {
			for y := uint32(1); y < x.absent(); y++ {
				value := f(y)
				for _, place := range x.partners(y) {
					pattern[place] = value
				}
			}
		})
	}
	s.ring.Mul(spare, ranks, ranks)
	add(spare, 0, func(uint32) uint32 { return 1 })
	add(ranks, 1, func(y uint32) uint32 { return m.P - 2*y })
	if s.wild && slices.Contains(ranks, 0) {
		for i, rank := range ranks {
			spare[i] = min(rank, 1)
		}
		add(spare, 2, func(y uint32) uint32 { return m.Mul(y, y) })
	} else { // the last term is the same at every offset
		for y := uint32(1); y < x.absent(); y++ {
			zero = m.Sub(zero, m.Mul(uint32(len(x.partners(y))), m.Mul(y, y)))
		}
	}
	s.finish(sums)
	return zero
}
