package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// A tile is at most tileTerms terms of a product with at most tileTaps of its
// shorter side, the taps.
const (
	tileTerms = 1024
	tileTaps  = 256
)

// Schoolbook sets dst to the terms of a·b from a first one, by the definition, and
// does only the products that they need. It takes any words, and terms that lie
// within the product.
func (r *Ring[T]) Schoolbook(dst []T, from int, a, b []T, goroutines int) {
	if len(a) < len(b) {
		a, b = b, a
	}
	switch {
	case len(dst) <= scalarTerms && len(dst)*min(len(b), scalarProducts) < scalarProducts:
		for i := range dst {
			dst[i] = r.Term(a, b, from+i)
		}
	case len(dst) <= tileTerms && len(b) <= tileTaps:
		r.tile(dst, from, a, b)
	case goroutines > 1:
		r.tilesInParallel(dst, from, a, b, goroutines)
	default:
		r.tiles(dst, from, a, b)
	}
}

// Up to scalarTerms terms, from under scalarProducts products, are done before vectors
// could be set up.
const (
	scalarTerms    = 4
	scalarProducts = 48
)

func (r *Ring[T]) tilesInParallel(dst []T, from int, a, b []T, goroutines int) {
	workers.Ranges(goroutines, len(dst), tileTerms, func(lo, hi int) { r.tiles(dst[lo:hi], from+lo, a, b) })
}

func (r *Ring[T]) tiles(dst []T, from int, a, b []T) {
	spare := scratch.Get[T](min(len(dst), tileTerms))
	for lo := 0; lo < len(dst); lo += tileTerms {
		terms, k := dst[lo:min(lo+tileTerms, len(dst))], from+lo
		first, end := max(k-len(a)+1, 0), min(k+len(terms), len(b))
		for j := first; j < end; j += tileTaps {
			workers.Checkpoint()
			if taps := b[j:min(j+tileTaps, end)]; j == first {
				r.tile(terms, k-j, a, taps)
			} else {
				r.tile(spare.Data[:len(terms)], k-j, a, taps)
				r.Add(terms, terms, spare.Data)
			}
		}
	}
	spare.Release()
}

// usesFilter reports whether a tile of n terms goes through the Filter kernel,
// rather than tap by tap. That reduces seldom, but pads the taps to whole vectors
// and needs an odd modulus.
func (r *Ring[T]) usesFilter(taps, n int) bool {
	lanes, s := r.Kernels.Lanes, &r.speeds
	switch {
	case r.Modulus.P&1 == 0:
		return false
	case taps >= max(lanes, 9):
		return true
	}
	const unaligned = 1.3 // what ScaleAdd takes more on a shifted signal
	filtering := float64(n)*(float64(intmath.RoundUp(taps, lanes))*s.filter+s.finish) + 2*callCost
	return filtering < float64(taps-1)*unaligned*r.PointwiseCost(n)
}

// tile is Schoolbook on whole vectors, for terms that may lie outside the product.
// Term i needs a only from term from+i-len(b), which starts the signal.
func (r *Ring[T]) tile(dst []T, from int, a, b []T) {
	k, m := r.Kernels, &r.Modulus
	width, n := intmath.RoundUp(len(b), k.Lanes), intmath.RoundUp(len(dst), k.Lanes)
	buffer := scratch.Get[T](2*width + 2*n)
	taps, signal, sums := buffer.Data[:width], buffer.Data[width:2*width+n], buffer.Data[2*width+n:]
	if n == len(dst) {
		sums = dst
	}
	if r.usesFilter(len(b), n) {
		r.padded(taps, 0, b, r.Radix)
		r.padded(signal, from-width, a, m.One)
		r.filter(sums, signal, taps, from, len(a))
	} else {
		signal = section(signal, from-width, a)
		k.Scale(sums, signal[width:], m.Factor(b[0]), m)
		for j := 1; j < len(b); j++ {
			k.ScaleAdd(sums, signal[width-j:][:n], sums, m.Factor(b[j]), m)
		}
	}
	if n != len(dst) {
		copy(dst, sums)
	}
	buffer.Release()
}

// section returns len(spare) words from a first one, with zeros where that is
// outside them. It uses spare unless they can be read where they are.
func section[T backend.Word](spare []T, first int, words []T) []T {
	if first >= 0 && first+len(spare) <= len(words) {
		return words[first:][:len(spare)]
	}
	clear(spare)
	copy(spare[min(max(-first, 0), len(spare)):], words[min(max(first, 0), len(words)):])
	return spare
}

// padded sets whole vectors to a section of words, times a factor.
func (r *Ring[T]) padded(dst []T, first int, words []T, factor backend.Twiddle[T]) {
	lanes := r.Kernels.Lanes
	lo, hi := max(-first, 0)&^(lanes-1), min(intmath.RoundUp(len(words)-first, lanes), len(dst))
	if hi-lo < len(dst) {
		clear(dst)
	}
	if lo < hi {
		r.Kernels.Scale(dst[lo:hi], section(dst[lo:hi], first+lo, words), factor, &r.Modulus)
	}
}

// filter runs the kernel for each vector of sums on just the taps that meet the
// lenA terms within the signal. A square product is so half the work.
func (r *Ring[T]) filter(sums, signal, taps []T, from, lenA int) {
	lanes, width := r.Kernels.Lanes, len(taps)
	for lo, hi := 0, 0; lo < len(sums); lo = hi {
		hi = lo + lanes
		first, end := max(from+lo-lenA+1, 0)&^(lanes-1), min(intmath.RoundUp(from+hi, lanes), width)
		if end-first == width { // as for all sums up to the end of the signal
			hi = min(max(intmath.RoundUp(lenA-from, lanes), hi), len(sums))
		}
		if first < end {
			r.Kernels.Filter(sums[lo:hi], signal[lo+width-end:hi+width-first], taps[first:end], &r.Modulus)
		} else {
			clear(sums[lo:hi])
		}
	}
}
