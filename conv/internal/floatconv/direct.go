package floatconv

import (
	"github.com/butterfly/butterfly/internal/fftsched"
	"github.com/butterfly/butterfly/internal/floats"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// addByRows is the definition, one tap at a time, for few products.
func addByRows[E floats.Number](dst, a, b []E, from int) {
	for j, tap := range b {
		terms := floats.Clip(a, from-j, from-j+len(dst))
		out := floats.Clip(dst, j-from, len(dst))[:len(terms)]
		for i, x := range terms {
			out[i] += tap * x
		}
	}
}

// addByDots is the definition, one result at a time, for few results.
func addByDots[E floats.Number](dst, a, b []E, from int) {
	for i := range dst {
		k := from + i
		taps, terms := floats.Clip(b, k-len(a)+1, k+1), floats.Clip(a, k-len(b)+1, k+1)
		var s0, s1, s2, s3 E
		for ; len(taps) >= 4; taps, terms = taps[4:], terms[:len(terms)-4] {
			x := terms[len(terms)-4:]
			s0, s1, s2, s3 = s0+taps[0]*x[3], s1+taps[1]*x[2], s2+taps[2]*x[1], s3+taps[3]*x[0]
		}
		for j, tap := range taps {
			s0 += tap * terms[len(terms)-1-j]
		}
		dst[i] += s0 + s1 + (s2 + s3)
	}
}

const (
	// A tile of so many results and taps stays in the first-level cache.
	tileResults, tileTaps = 1024, 256
	// edgeBlock is how many vectors of results are computed at a time where long
	// taps hang over an end of the signal.
	edgeBlock = 8
	// longTile is how many passes of the kernel repay a call of their own, which spares
	// them the padding that the last few results need.
	longTile = 12
	// directPiece is the most taps that few results sum in one go.
	directPiece = 4096
	// directShare is the least cost that is worth a goroutine.
	directShare = 1 << 19
)

func (e *engine[E]) directGoroutines(cost float64, tasks int) int {
	return workers.Count(e.limit, int(min(cost/directShare, float64(tasks))))
}

// direct sets dst to the terms of signal·taps from an index on, by their definition.
func (e *engine[E]) direct(dst, signal, taps []E, from int) {
	if len(dst) <= tileResults {
		e.tile(dst, signal, taps, from)
		return
	}
	tiles, cost := intmath.CeilDiv(len(dst), tileResults), e.directCost(len(dst), len(taps)+8, 1)
	fftsched.Run(e.directGoroutines(cost, tiles), tiles, sums[E]{*e, dst, signal, taps, from})
}

type sums[E floats.Number] struct {
	e                 engine[E]
	dst, signal, taps []E
	from              int
}

// Do computes one tile of results.
func (t sums[E]) Do(tile int) {
	lo := tile * tileResults
	t.e.tile(floats.Clip(t.dst, lo, lo+tileResults), t.signal, t.taps, t.from+lo)
}

func (e *engine[E]) tile(dst, signal, taps []E, from int) {
	var f filter[E]
	f.init(e, len(dst))
	if whole := len(dst) &^ (e.pass - 1); whole < len(dst) && whole >= longTile*e.pass {
		f.begin(dst[:whole])
		f.add(signal, taps, from)
		dst, from = dst[whole:], from+whole
	}
	f.begin(dst)
	f.add(signal, taps, from)
	f.end()
	f.room.Release()
}

// addTap is addByRows for one tap, which need not be finite, on the kernel.
func (e *engine[E]) addTap(dst, signal, tap []E, from int) {
	signal = floats.Clip(signal, from, from+len(dst))
	dst = floats.Clip(dst, -from, len(dst))[:len(signal)]
	whole := len(dst) &^ (e.k.Lanes - 1)
	for lo := 0; lo < whole; lo += workers.Step {
		workers.Checkpoint()
		e.k.Filter(dst[lo:min(lo+workers.Step, whole)], signal[lo:min(lo+workers.Step, whole)], tap)
	}
	addByRows(dst[whole:], signal[whole:], tap, 0)
}

// wholeResults rounds n results up to what the kernel does soonest. It goes over the
// taps once for so many vectors, and once more for each power of two in the rest.
func (e *engine[E]) wholeResults(n int) int {
	if rest := n & (e.pass - 1); rest > 0 {
		return n - rest + max(intmath.CeilPow2(rest), e.k.Lanes)
	}
	return n
}

// A filter sums tiles of results with the kernel, which takes only whole vectors
// and knows no ends: it pads the results, and the signal with zeros.
type filter[E floats.Number] struct {
	e engine[E]
	// sums is dst, unless that is not whole. Then it ends the room, which starts with
	// a section of the signal.
	dst, sums []E
	room      scratch.Buffer[E]
	// padded, unless nil, is the signal between two margins of zeros.
	padded []E
	margin int
	// finite is set if the taps are known to be.
	finite bool
}

// init borrows room for up to n results at a time.
func (f *filter[E]) init(e *engine[E], n int) {
	f.e, f.room = *e, scratch.Get[E](2*e.wholeResults(min(n, tileResults))+tileTaps)
}

// begin starts a tile at zero.
func (f *filter[E]) begin(dst []E) {
	f.dst, f.sums = dst, dst
	if n := f.e.wholeResults(len(dst)); n > len(dst) && !areFew[E](len(dst)) {
		f.sums = f.room.Data[len(f.room.Data)-n:]
	}
	clear(f.sums)
}

// end finishes the tile.
func (f *filter[E]) end() {
	if len(f.sums) > len(f.dst) {
		copy(f.dst, f.sums)
	}
}

// add adds the terms of signal·taps from any index on to the tile.
func (f *filter[E]) add(signal, taps []E, from int) {
	n := len(f.dst)
	switch taps, from = trim(taps, len(signal), from, n); {
	case areFew[E](n):
		addByDots(f.dst, signal, taps, from)
	case f.finite || from >= len(taps)-1 && from+n <= len(signal) || isFinite(floats.Norm(f.e.k, taps, 1)):
		f.addPadded(signal, taps, from)
	default: // those that are not finite must not meet the padding
		start := 0
		for j, tap := range taps {
			if tap-tap != 0 {
				f.addPadded(signal, taps[start:j], from-start)
				f.e.addTap(f.sums[:n], signal, taps[j:j+1], from-j)
				start = j + 1
			}
		}
		f.addPadded(signal, taps[start:], from-start)
	}
}

func (f *filter[E]) addPadded(signal, taps []E, from int) {
	for ; len(taps) > tileTaps; taps, from = taps[tileTaps:], from-tileTaps {
		f.addPadded(signal, taps[:tileTaps], from)
	}
	// The taps reach the results from lo up to hi.
	lo, hi := max(-from, 0)&^(f.e.k.Lanes-1), min(len(signal)+len(taps)-1-from, len(f.dst))
	if lo >= hi || len(taps) == 0 {
		return
	}
	n := f.e.wholeResults(hi - lo)
	lo = min(lo, len(f.sums)-n)
	sums, start := f.sums[lo:][:n], from+lo-len(taps)+1
	source := signal
	if f.padded != nil {
		source, start = f.padded, start+f.margin
	}
	padded := section(f.room.Data[:n+len(taps)-1], source, start)
	workers.Checkpoint()
	block := edgeBlock * f.e.k.Lanes
	if len(taps) <= block {
		f.e.k.Filter(sums, padded, taps)
		return
	}
	for i, next := 0, 0; i < n; i = next {
		k := from + lo + i
		if next = i + block; k >= len(taps)-1 { // all the taps meet the signal, up to its end
			next = max(next, i+(len(signal)-k)&^(block-1))
		}
		next = min(next, n)
		if first, end := max(k-len(signal)+1, 0), min(k+next-i, len(taps)); first < end {
			f.e.k.Filter(sums[i:next], padded[i+len(taps)-end:next+len(taps)-1-first], taps[first:end])
		}
	}
}

// section returns len(spare) terms from a first one, with zeros where that is outside
// them. It uses spare unless they can be read where they are.
func section[E floats.Number](spare, terms []E, first int) []E {
	if first >= 0 && first+len(spare) <= len(terms) {
		return terms[first:][:len(spare)]
	}
	before := min(max(-first, 0), len(spare))
	clear(spare[:before])
	clear(spare[before+copy(spare[before:], floats.Clip(terms, first, len(terms))):])
	return spare
}
