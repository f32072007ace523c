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
	// edgeBlock is how many vectors of results are computed at a time where the
	// taps hang over an end of the signal.
	edgeBlock = 8
	// directPiece is the most taps that few results sum in one go.
	directPiece = 4096
	// directShare is the least number of products that are worth a goroutine.
	directShare = 1 << 22
)

func (e *engine[E]) directGoroutines(products float64, tasks int) int {
	return workers.Count(e.limit, int(min(products/directShare, float64(tasks))))
}

// direct sets dst to the terms of signal·taps from an index on, by their definition.
func (e *engine[E]) direct(dst, signal, taps []E, from int) {
	if len(dst) <= tileResults {
		e.tile(dst, signal, taps, from)
		return
	}
	tiles := intmath.CeilDiv(len(dst), tileResults)
	fftsched.Run(e.directGoroutines(float64(len(dst))*float64(len(taps)+8), tiles), tiles, sums[E]{*e, dst, signal, taps, from})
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
	f := e.newFilter()
	clear(dst)
	f.add(dst, signal, taps, from)
	f.release()
}

// A filter runs the kernel of the direct sum up to the ends of a signal.
type filter[E floats.Number] struct {
	k floats.Kernels[E]
	// edge holds a block of results, and then its signal padded with zeros.
	edge scratch.Buffer[E]
}

func (e *engine[E]) newFilter() filter[E] {
	return filter[E]{e.k, scratch.Get[E](2*edgeBlock*e.k.Lanes + tileTaps)}
}

func (f *filter[E]) release() { f.edge.Release() }

// add adds the terms of signal·taps from any index on to dst.
func (f *filter[E]) add(dst, signal, taps []E, from int) {
	taps, from = trim(taps, len(signal), from, len(dst))
	if areFew[E](len(dst)) {
		addByDots(dst, signal, taps, from)
		return
	}
	for lo := 0; lo < len(taps); lo += tileTaps {
		some := floats.Clip(taps, lo, lo+tileTaps)
		reached := floats.Clip(dst, 0, len(signal)+len(some)-1+lo-from)
		for done := max(lo-from, 0); done < len(reached); {
			done += f.addSome(reached[done:], signal, some, from-lo+done)
		}
	}
}

// addSome is add for the first few results, whose number it returns.
func (f *filter[E]) addSome(dst, signal, taps []E, from int) int {
	lanes, block := f.k.Lanes, edgeBlock*f.k.Lanes
	start, inside := from-len(taps)+1, min(len(dst), len(signal)-from, tileResults)
	if inside < len(dst) {
		inside &^= block - 1 // the rest goes with the edge, in a whole block
	}
	if inside &^= lanes - 1; start >= 0 && inside > 0 {
		f.kernel(dst[:inside], signal[start:], taps)
		return inside
	}
	n := min(len(dst), block)
	if taps, from = trim(taps, len(signal), from, n); len(taps) == 0 {
		return n
	}
	start = from - len(taps) + 1
	if (start < 0 || from+n > len(signal)) && !isFinite(floats.Norm(f.k, taps, 1)) { // they must not meet the padding
		addByRows(dst[:n], signal, taps, from)
		return n
	}
	whole := intmath.RoundUp(n, lanes)
	room := f.edge.Data[:2*whole+len(taps)-1]
	results, padded := room[:whole], room[whole:]
	clear(room)
	copy(results, dst[:n])
	copy(padded[max(-start, 0):], signal[max(start, 0):])
	f.kernel(results, padded, taps)
	copy(dst[:n], results)
	return n
}

func (f *filter[E]) kernel(dst, signal, taps []E) {
	workers.Checkpoint()
	f.k.Filter(dst, signal, taps)
}
