package product

import (
	"math"

	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/window"
	"github.com/butterfly/butterfly/internal/workers"
)

// blocksCost is that of a window, given the spectrum of b at a size.
func blocksCost(w window.Window, size int) float64 {
	if w.Cycle() <= size {
		return transformCost(size, 2)
	}
	return float64(intmath.CeilDiv(w.N, size-w.LenB+1)) * transformCost(size, 2)
}

// cheapestBlocks returns the size, up to the largest, at which blocksCost is
// least. If b does not fit, the cost is infinite.
func cheapestBlocks(w window.Window, largest int) (size int, cost float64) {
	cost = math.Inf(1)
	largest = min(largest, max(intmath.CeilPow2(max(w.Cycle(), w.LenB)), minSize))
	for block := max(intmath.CeilPow2(w.LenB), minSize); block <= largest; block *= 2 {
		if c := blocksCost(w, block); c < cost {
			size, cost = block, c
		}
	}
	return size, cost
}

// blocksFrom sets dst to the terms, from a first one, of the product of a and the
// spectrum of so many taps. That takes one cyclic product if nothing wraps onto
// them. Otherwise it is overlap-save: all terms but the first taps-1 are right.
func (f *field[T]) blocksFrom(dst []T, from int, a nttsched.Input[T], spectrum []T, taps, goroutines int) {
	step := len(spectrum) - taps + 1
	if (window.Window{LenA: len(a.Terms), LenB: taps, From: from, N: len(dst)}).Cycle() <= len(spectrum) {
		step = len(dst)
	}
	if goroutines > 1 && len(dst)/step >= 2*goroutines {
		workers.Ranges(goroutines, len(dst), step, func(lo, hi int) { f.blockRange(dst[lo:hi], from+lo, a, spectrum, taps, step, 1) })
		return
	}
	f.blockRange(dst, from, a, spectrum, taps, step, Goroutines[T](goroutines, len(spectrum)))
}

// blockRange takes one cyclic product for each step of terms.
func (f *field[T]) blockRange(dst []T, from int, a nttsched.Input[T], spectrum []T, taps, step, goroutines int) {
	x := scratch.Get[T](len(spectrum))
	for ; len(dst) > 0; from += step {
		n, start := min(step, len(dst)), max(from-taps+1, 0)
		f.convolve(dst[:n], from-start, a.Slice(start, min(from+n, len(a.Terms))), spectrum, x.Data, goroutines)
		dst = dst[n:]
	}
	x.Release()
}
