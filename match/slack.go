package match

import (
	"math"
	"math/bits"

	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A search with slack k goes through the symbols of the pattern. For each it
// marks the places of a block that have a partner for it within k, and drops the
// offsets that put the symbol anywhere else. It tests 64 offsets at a time, or
// takes a correlation if many are left and the symbol is frequent.
type slackBlock struct {
	lo, offsets int
	// Bit i of alive stands for offset lo+i, and bit i of covered for that place.
	alive, covered []uint64
	// live lists the words of alive that are not zero.
	live   []uint32
	summed bool
}

// A trail remembers what earlier blocks saw of one symbol's partners. Without it
// each block would read 2k symbols more.
type trail struct {
	// read is where the text has been read up to, and reach is one past the last
	// place that a partner before there covers.
	read, reach *int64
}

func (s *searcher[S]) searchWithSlack(lo, hi int) {
	x, words := s.indexed(), s.size/64+2
	sets, live, trails := scratch.Get[uint64](2*words), scratch.Get[uint32](words), scratch.Get[int64](2*len(x.symbols))
	workers.Clear(trails.Data)
	for lo < hi {
		b := slackBlock{lo: lo, offsets: min(s.step, hi-lo), covered: sets.Data[words:]}
		b.start(sets.Data, live.Data)
		// Rare symbols are likely to rule out the most.
		for rank := x.absent() - 1; rank > 0 && len(b.live) > 0; rank-- {
			s.cover(&b, x.symbols[rank], trail{&trails.Data[2*rank], &trails.Data[2*rank+1]})
			s.dropUncovered(&b, rank)
		}
		s.reportAlive(&b)
		lo += b.offsets
	}
	sets.Release()
	live.Release()
	trails.Release()
}

func (b *slackBlock) start(alive []uint64, live []uint32) {
	n := (b.offsets + 63) / 64
	b.alive, b.live = alive[:n], live[:n]
	for i := range n {
		b.alive[i], b.live[i] = math.MaxUint64, uint32(i)
	}
	b.alive[n-1] >>= -b.offsets & 63
}

// cover marks the places of the block that have a partner for a symbol. Place i
// has one if the last that comes no later than i+k is no earlier than i-k.
func (s *searcher[S]) cover(b *slackBlock, symbol S, t trail) {
	lo, k, end := int64(b.lo), int64(s.k), int64(len(s.text))
	reach := *t.reach
	for i := min(lo+k, end) - 1; i >= max(*t.read, lo-k); i-- {
		if s.text[i] == symbol || s.isWildcard(s.text[i]) {
			reach = i + k + 1
			break
		}
	}
	*t.read, *t.reach = min(lo+k, end), reach

	symbols, smear := broadcast(symbol), uint(min(2*k, 63))
	covered := b.covered[:(b.offsets+len(s.symbols)+62)/64]
	findPartners(covered, s.text[min(lo+k, end):], symbols, s.packed.comparer)
	// From here reach counts from the first place of the current word.
	reach -= lo
	for i, partners := range covered {
		word := partners
		for done := uint(0); done < smear; {
			shift := min(done+1, smear-done)
			word, done = word|word<<(shift&63), done+shift
		}
		covered[i] = word | (1<<uint64(max(reach, 0)) - 1)
		if partners != 0 {
			reach = int64(bits.Len64(partners)) + 2*k
		}
		reach -= 64
	}
}

// findPartners sets bit i of dst if text[i] matches the symbol in every lane of
// symbols. Past the end of the text it clears them.
func findPartners[S Symbol](dst []uint64, text []S, symbols uint64, c comparer) {
	for i := range dst {
		var word uint64
		if len(text) >= 64 {
			words := cursorAt(text[:64])
			for lane := 0; lane < 64; lane += lanes[S]() {
				word |= gather[S](tops[S]()&^c.mismatches(words.load(lane*symbolBytes[S]()), symbols)) << lane
			}
		} else {
			for lane := 0; lane < len(text); lane += lanes[S]() {
				word |= gather[S](tops[S]()&^c.mismatches(loadPadded(text[lane:]), symbols)) << lane
			}
			word &= 1<<len(text) - 1
		}
		dst[i], text = word, text[min(64, len(text)):]
	}
}

// dropUncovered deals with the places of one symbol in the pattern.
func (s *searcher[S]) dropUncovered(b *slackBlock, rank uint32) {
	places, last := s.index.partners(rank), uint32(len(s.symbols)-1)
	correlation, spent := int64(s.transform)*int64(s.size), int64(0)
	for i, place := range places {
		// Most offsets fail early, so a few places are tested whatever is left.
		if spent >= correlation/2 && wordCost*int64(len(places)-i)*int64(len(b.live)) > correlation {
			s.sumUncovered(b, rank)
			return
		}
		if b.keepCovered(last - place); len(b.live) == 0 {
			return
		}
		spent += wordCost * int64(len(b.live))
	}
}

// keepCovered drops the offsets that put position j on a place not covered.
func (b *slackBlock) keepCovered(j uint32) {
	alive, covered, live, n := b.alive, b.covered[j/64:], b.live, 0
	for _, i := range live {
		word := alive[i] & (covered[i]>>(j%64) | covered[i+1]<<1<<(63-j%64))
		alive[i], live[n] = word, i
		n += int((word | -word) >> 63)
	}
	b.live = live[:n]
}

// sumUncovered adds, for each offset, how often it puts the symbol on a place
// that is not covered.
func (s *searcher[S]) sumUncovered(b *slackBlock, rank uint32) {
	values := scratch.Get[uint32](b.offsets + len(s.symbols) - 1)
	for i := range values.Data {
		values.Data[i] = uint32(^b.covered[uint(i)/64]>>(uint(i)%64)) & 1
	}
	s.usePrime(0)
	s.addPartners(values.Data, rank)
	b.summed = true
	values.Release()
}

func (s *searcher[S]) reportAlive(b *slackBlock) {
	var failures scratch.Buffer[uint32]
	if b.summed {
		failures = scratch.Get[uint32](b.offsets)
		s.finish(failures.Data)
	}
	for _, i := range b.live {
		for word := b.alive[i]; word != 0; word &= word - 1 {
			if offset := 64*int(i) + bits.TrailingZeros64(word); !b.summed || failures.Data[offset] == 0 {
				s.found = push(s.found, b.lo+offset)
			}
		}
	}
	failures.Release()
}
