package multiplicative

import (
	"sync"

	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/vector"
	"github.com/butterfly/butterfly/internal/workers"
)

// A relation says which terms a transform sums.
type relation bool

const overDivisors, overMultiples relation = false, true

// A direction tells a transform from its inverse.
type direction bool

const zeta, mobius direction = false, true

// A sweep transforms residues in place. For each prime q it links every i with
// i·q, which makes running sums, or differences, along the chains i, i·q, i·q²
// and so on. The primes may come in any order.
//
// A pass for each prime would miss the cache at nearly every link, so only the
// small primes get one. For the others, no chain goes on from an index past the
// cut, and all links to those are made in one pass, a segment at a time.
type sweep[T backend.Word] struct {
	*vector.Ops[T]
	a    []T
	over relation
	kind direction
	tile []T

	cut int
	// The medium primes are at most the square root of the last index. What
	// crosses the cut waits in transit, for one of them after the other.
	medium, large []uint32
	transit       []T
}

const (
	// leastMedium is the first prime whose multiples skip whole cache lines.
	leastMedium = 17
	// tileLen is a number of words that fits the first-level cache.
	tileLen = 2048
)

// runSweep transforms a, on goroutines up to a limit.
func runSweep[T backend.Word](ops *vector.Ops[T], a []T, over relation, kind direction, limit int) {
	if len(a) <= 2 {
		return
	}
	last, primes := len(a)-1, primesBelow(len(a))
	large := countBelow(primes, floorSqrt(last)+1)
	medium := countBelow(primes[:large], leastMedium)
	if len(a) <= segment[T]() { // all of it fits the cache
		medium = large
	}
	tile := scratch.Get[T](tileLen)
	s := sweep[T]{Ops: ops, a: a, over: over, kind: kind, tile: tile.Data, medium: primes[medium:large], large: primes[large:]}
	for _, q := range primes[:medium] {
		s.chains(int(q), last/int(q)+1)
	}
	s.cut = last/int(primes[medium]) + 1
	crossing := 0
	for _, q := range s.medium {
		from, to := s.crossing(int(q))
		crossing += to - from
	}
	transit := scratch.Get[T](crossing)
	s.transit = transit.Data
	if over == overDivisors {
		s.belowCut()
	}
	if goroutines := workers.Count(limit, last/sweepShare); goroutines > 1 {
		s.segmentsInParallel(goroutines)
	} else {
		s.segments(0, len(a), a)
	}
	if over == overMultiples {
		s.belowCut()
	}
	transit.Release()
	tile.Release()
}

// ascending tells the order along a chain. A sum reads terms that are done, and
// a difference reads terms that are not.
func (s *sweep[T]) ascending() bool { return (s.over == overDivisors) == (s.kind == zeta) }

// chains links each i below end with i·q. It splits them into bands that end
// below q times their start, within which the order does not matter.
func (s *sweep[T]) chains(q, end int) {
	if end <= 1 {
		return
	}
	band := intmath.CeilDiv(end, q)
	if s.ascending() {
		s.chains(q, band)
	}
	s.link(s.a[band*q:], q, s.a[band:end])
	if !s.ascending() {
		s.chains(q, band)
	}
}

// link links divisors[i] with multiples[i·q]. Where it can, it lines them up in
// the tile, and leaves the arithmetic to the kernels.
func (s *sweep[T]) link(multiples []T, q int, divisors []T) {
	switch {
	case s.over == overMultiples:
		for lo := 0; lo < len(divisors); lo += len(s.tile) {
			terms := divisors[lo:min(lo+len(s.tile), len(divisors))]
			copyFromStrided(multiples[lo*q:], q, s.tile[:len(terms)])
			s.combine(terms, s.tile)
		}
	case q < s.Kernels.Lanes && len(divisors) > 4*s.Kernels.Lanes:
		step := len(s.tile) / q &^ (s.Kernels.Lanes - 1)
		clear(s.tile[:min(step, len(divisors))*q])
		for lo := 0; lo < len(divisors); lo += step {
			terms := divisors[lo:min(lo+step, len(divisors))]
			copyToStrided(s.tile, q, terms)
			s.combine(multiples[lo*q:min((lo+len(terms))*q, len(multiples))], s.tile)
		}
	default:
		s.spread(multiples, q, divisors)
	}
}

// combine adds the other terms for a zeta transform, and else subtracts them.
func (s *sweep[T]) combine(terms, other []T) {
	if s.kind == zeta {
		s.Add(terms, terms, other)
	} else {
		s.Sub(terms, terms, other)
	}
}

// spread is combine for multiples[i·q] and divisors[i].
func (s *sweep[T]) spread(multiples []T, q int, divisors []T) {
	if s.kind == zeta {
		addStrided(multiples, q, divisors, s.Modulus.P)
	} else {
		subStrided(multiples, q, divisors, s.Modulus.P)
	}
}

// crossing returns the range of the i for which i·q lies past the cut.
func (s *sweep[T]) crossing(q int) (from, to int) {
	return intmath.CeilDiv(s.cut, q), intmath.CeilDiv(len(s.a), q)
}

// belowCut links the medium primes below the cut, and fills or empties transit.
func (s *sweep[T]) belowCut() {
	transit := s.transit
	for _, q := range s.medium {
		from, to := s.crossing(int(q))
		if s.ascending() {
			s.chains(int(q), from)
		}
		if s.over == overDivisors {
			workers.Copy(transit, s.a[from:to])
		} else {
			s.combine(s.a[from:to], transit)
		}
		if !s.ascending() {
			s.chains(int(q), from)
		}
		transit = transit[to-from:]
	}
}

// cofactors returns a bound on the i that large primes link.
func (s *sweep[T]) cofactors() int { return intmath.CeilDiv(len(s.a), int(s.large[0])) }

// segments makes the links to the multiples in [lo, hi) that belowCut leaves.
// What a large prime would add to a[i], it adds to sums[i].
func (s *sweep[T]) segments(lo, hi int, sums []T) {
	cursors := scratch.Get[int](s.cofactors())
	next := cursors.Data // for each i, the first large prime that is left
	for i := 1; i < len(next); i++ {
		next[i] = countBelow(s.large, intmath.CeilDiv(lo, i))
	}
	for size := max(segment[T](), 64*len(next)); lo < hi; lo += size {
		a := s.a[:min(lo+size, hi)]
		s.mediumLinks(a, lo)
		s.largeLinks(a, next, sums)
	}
	cursors.Release()
}

func (s sweep[T]) segmentsInParallel(goroutines int) {
	var adding sync.Mutex
	workers.Ranges(goroutines, len(s.a), segment[T](), func(lo, hi int) {
		sums := make([]T, s.cofactors())
		s.segments(lo, hi, sums)
		if s.over == overMultiples {
			adding.Lock()
			defer adding.Unlock()
			s.Add(s.a[:len(sums)], s.a, sums)
		}
	})
}

// mediumLinks moves terms between transit and the multiples in a[lo:].
func (s *sweep[T]) mediumLinks(a []T, lo int) {
	transit := s.transit
	for _, prime := range s.medium {
		q := int(prime)
		from, to := s.crossing(q)
		if first, end := max(intmath.CeilDiv(lo, q), from), intmath.CeilDiv(len(a), q); first < end {
			if terms := transit[first-from : end-from]; s.over == overDivisors {
				s.spread(a[first*q:], q, terms)
			} else {
				copyFromStrided(a[first*q:], q, terms)
			}
		}
		transit = transit[to-from:]
	}
}

// largeLinks links each i with its multiples in a by the large primes from
// next[i]. No such i is itself a multiple of one, so there are no chains.
func (s *sweep[T]) largeLinks(a []T, next []int, sums []T) {
	p := s.Modulus.P
	for i := 1; i*int(s.large[0]) < len(a); i++ {
		if s.over == overDivisors {
			next[i] += subAtMultiples(a, uint(i), s.large[next[i]:], s.subtrahend(a[i]), p)
			continue
		}
		sum, count := sumAtMultiples(a, uint(i), s.large[next[i]:], p)
		sums[i] = backend.SubMod(sums[i], s.subtrahend(sum), p)
		next[i] += count
	}
}

// subtrahend returns what to subtract so that a zeta transform adds x, and a
// Möbius transform subtracts it.
func (s *sweep[T]) subtrahend(x T) T {
	if s.kind == zeta {
		return s.Modulus.P - x
	}
	return x
}
