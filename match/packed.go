package match

import (
	"math"
	"math/bits"
)

// packed is a pattern in the form that the scan reads.
type packed struct {
	comparer
	words []patternWord
	// solid is how many symbols are no wildcard.
	solid int
	// probes has distinct solid symbols, all of them if they fit, and then padding.
	probes [maxProbes / probeGroup][probeGroup]probe
}

// A patternWord has the top bit of a lane set in solid unless it holds a
// wildcard or padding.
type patternWord struct{ symbols, solid uint64 }

// A probe has one symbol of the pattern in every lane, and so tests a word of
// offsets at once. That symbol starts at byte at.
type probe struct {
	patternWord
	at int
}

const (
	probeGroup = 4
	maxProbes  = 32
)

func (p *Pattern[S]) pack() {
	k, n := &p.packed, lanes[S]()
	k.words, k.comparer = make([]patternWord, (len(p.symbols)+n-1)/n), comparer{wildcards: broadcast(p.wildcard), lows: ^tops[S]()}
	if !p.wild {
		k.tame = math.MaxUint64
	}
	for i := range k.words {
		rest := p.symbols[i*n:]
		word, present := loadPadded(rest), tops[S]()>>(max(n-len(rest), 0)*8*symbolBytes[S]())
		k.words[i] = patternWord{word, k.notWild(word) & present}
		k.solid += bits.OnesCount64(k.words[i].solid)
	}
	p.placeProbes()
}

// placeProbes spreads the probes evenly over the solid symbols, and those of each
// group too, so that few of them fall in one repeat.
func (p *Pattern[S]) placeProbes() {
	k := &p.packed
	count := min(k.solid, maxProbes)
	groups := (count + probeGroup - 1) / probeGroup
	for i, j, seen := 0, 0, 0; i < count; j++ {
		if p.isWildcard(p.symbols[j]) {
			continue
		}
		if seen == i*(k.solid/count) {
			k.probes[i%groups][i/groups] = probe{patternWord{broadcast(p.symbols[j]), tops[S]()}, j * symbolBytes[S]()}
			i++
		}
		seen++
	}
}

// A sieve is the probes that suit a limit on mismatches.
type sieve struct {
	groups [][probeGroup]probe
	// The first few groups are all but sure to be needed, so no test follows them.
	blind int
	// bias makes the count in a lane reach its top bit when it passes the limit.
	bias uint64
	// final means that the probes are the whole pattern.
	final bool
}

// sieveFor returns no groups if too many offsets would pass them.
func sieveFor[S Symbol](k *packed, limit int) sieve {
	limit = min(limit, k.solid)
	// So many probes rule out most offsets in a random text of four letters.
	enough := 4 + 2*limit
	s := sieve{blind: (enough - 1) / probeGroup, final: k.solid <= maxProbes}
	switch ones := tops[S]() >> (8*symbolBytes[S]() - 1); {
	case s.final:
		s.groups, s.bias = k.probes[:(k.solid+probeGroup-1)/probeGroup], tops[S]()-ones*uint64(limit+1)
	case enough <= maxProbes:
		s.groups, s.bias = k.probes[:min(s.blind+2, len(k.probes))], tops[S]()-ones*uint64(limit+1)
	}
	return s
}

// sift returns the first word of offsets, from at up to end, in which any pass the
// sieve, with the top bits of their lanes.
func sift[S Symbol](text cursor, c comparer, s *sieve, at, end int) (int, uint64) {
	top := 8*symbolBytes[S]() - 1
words:
	for ; at < end; at += lanes[S]() {
		t, counts := text.plus(at*symbolBytes[S]()), s.bias
		for i := range s.groups {
			g := &s.groups[i]
			counts += c.mismatches(t.load(g[0].at), g[0].symbols) & g[0].solid >> top
			counts += c.mismatches(t.load(g[1].at), g[1].symbols) & g[1].solid >> top
			counts += c.mismatches(t.load(g[2].at), g[2].symbols) & g[2].solid >> top
			counts += c.mismatches(t.load(g[3].at), g[3].symbols) & g[3].solid >> top
			if i >= s.blind && tops[S]()&^counts == 0 {
				continue words
			}
		}
		if passed := tops[S]() &^ counts; passed != 0 {
			return at, passed
		}
	}
	return end, 0
}
