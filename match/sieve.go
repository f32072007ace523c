package match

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

// placeProbes spreads the probes evenly over the solid symbols, and those of each
// group too, so that few of them fall in one repeat.
func (p *Pattern[S]) placeProbes() {
	pattern := &p.packed
	count := min(pattern.solid, maxProbes)
	groups := (count + probeGroup - 1) / probeGroup
	var met [256]bool // runes that share a low byte only make the variety too low
	for i, j, seen, next := 0, 0, 0, 0; i < count; j++ {
		if p.isWildcard(p.symbols[j]) {
			continue
		}
		if seen == next {
			pattern.probes[i%groups][i/groups] = probe{patternWord{broadcast(p.symbols[j]), tops[S]()}, j * symbolBytes[S]()}
			if low := byte(p.symbols[j]); !met[low] {
				met[low], pattern.variety = true, pattern.variety+1
			}
			// Equal steps could keep pace with a repeat, and see only one of its symbols.
			i++
			step := pattern.solid / count
			next = i*step + i*(i+1)/2%step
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

// sieveFor returns a sieve that passes everything if probes would rule out too little.
func sieveFor[S Symbol](pattern *packed, limit int) sieve {
	limit = min(limit, pattern.solid)
	// So many probes rule out most offsets in a random text of four letters.
	enough := 4 + 2*limit
	s := sieve{blind: (enough - 1) / probeGroup, bias: tops[S]() - ones[S]()*uint64(limit+1), final: pattern.solid <= maxProbes}
	switch {
	case s.final:
		s.groups = pattern.probes[:(pattern.solid+probeGroup-1)/probeGroup]
	case enough <= maxProbes:
		s.groups = pattern.probes[:min(s.blind+2, len(pattern.probes))]
	default:
		return sieve{}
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
