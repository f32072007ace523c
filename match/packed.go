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
	// variety is how many different symbols the probes have.
	variety int
	// probes has distinct solid symbols, all of them if they fit, and then padding.
	probes [maxProbes / probeGroup][probeGroup]probe
}

// A patternWord has the top bit of a lane set in solid unless it holds a
// wildcard or padding.
type patternWord struct{ symbols, solid uint64 }

func (p *Pattern[S]) pack() {
	pattern, n := &p.packed, lanes[S]()
	pattern.words = make([]patternWord, (len(p.symbols)+n-1)/n)
	pattern.comparer = comparer{wildcards: broadcast(p.wildcard), lows: ^tops[S]()}
	if !p.wild {
		pattern.tame = math.MaxUint64
	}
	for i := range pattern.words {
		rest := p.symbols[i*n:]
		word, present := loadPadded(rest), tops[S]()>>(max(n-len(rest), 0)*8*symbolBytes[S]())
		pattern.words[i] = patternWord{word, pattern.notWild(word) & present}
		pattern.solid += bits.OnesCount64(pattern.words[i].solid)
	}
	p.placeProbes()
}
