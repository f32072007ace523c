package product

import (
	"github.com/butterfly/butterfly/internal/nttsched"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// blocks sets dst to the product of a and the spectrum of so many taps, by
// overlap-save: in a cyclic product, all terms but the first taps-1 are right.
func (f *field[T]) blocks(dst []T, a nttsched.Input[T], spectrum []T, taps, goroutines int) {
	step := len(spectrum) - taps + 1
	if goroutines > 1 && len(dst) >= 2*goroutines*step {
		workers.Ranges(goroutines, len(dst), step, func(lo, hi int) { f.blockRange(dst[:hi], lo, a, spectrum, taps, 1) })
		return
	}
	f.blockRange(dst, 0, a, spectrum, taps, Goroutines[T](goroutines, len(spectrum)))
}

// blockRange writes the terms of dst from lo.
func (f *field[T]) blockRange(dst []T, lo int, a nttsched.Input[T], spectrum []T, taps, goroutines int) {
	x := scratch.Get[T](len(spectrum))
	for lo < len(dst) {
		hi := min(lo+len(spectrum)-taps+1, len(dst))
		start := max(lo-taps+1, 0)
		if len(dst)-start <= len(spectrum) && start == 0 && len(dst) == len(a.Terms)+taps-1 {
			hi = len(dst) // nothing wraps
		}
		f.convolve(dst[lo:hi], lo-start, a.Slice(start, min(hi, len(a.Terms))), spectrum, x.Data, goroutines)
		lo = hi
	}
	x.Release()
}
