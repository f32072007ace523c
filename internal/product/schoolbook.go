package product

import (
	"unsafe"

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
		r.eachTerm(dst, from, a, b)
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
func (r *Ring[T]) tile(dst []T, from int, a, b []T) {
	switch {
	case r.tilesNarrow(len(b)):
		tileIn(r.narrow, dst, from, a, b)
	case r.tilesByTerms(len(b)):
		r.eachTerm(dst, from, a, b)
	default:
		tileIn(r, dst, from, a, b)
	}
}

// tilesByTerms reports whether Term stands in for Filter, which needs an odd modulus.
// In scalar code, going tap by tap would reduce every product.
func (r *Ring[T]) tilesByTerms(taps int) bool {
	return r.Modulus.P&1 == 0 && r.speeds.scale > 1 && taps > 8
}

// tilesNarrow reports whether so many taps pay for the way to 32-bit words and back.
func (r *Ring[T]) tilesNarrow(taps int) bool {
	return r.narrow != nil && taps > 1 && r.narrow.speeds.filter < r.speeds.filter
}

// tileIn takes words W that may be wider than those of the ring. The passes that reduce
// the inputs then narrow them too. Term i needs a only from term from+i-len(b), which
// starts the signal.
func tileIn[T, W backend.Word](r *Ring[T], dst []W, from int, a, b []W) {
	k, m, narrows := r.Kernels, &r.Modulus, backend.Bits[T]() < backend.Bits[W]()
	width, n := intmath.RoundUp(len(b), k.Lanes), intmath.RoundUp(len(dst), k.Lanes)
	// Wider inputs wait where the sums will be, and past that.
	buffer := scratch.Get[T](2*width + n + (width+n)*backend.Bits[W]()/backend.Bits[T]())
	taps, signal, rest := buffer.Data[:width], buffer.Data[width:2*width+n], buffer.Data[2*width+n:]
	sums, spare := rest[:n], recast[W](rest)
	if n == len(dst) && !narrows {
		sums = recast[T](dst)
	}
	if r.usesFilter(len(b), n) {
		padded(r, taps, 0, b, spare, r.Radix)
		padded(r, signal, from-width, a, spare, m.One)
		r.filter(sums, signal, taps, from, len(a))
	} else {
		if narrows {
			padded(r, signal, from-width, a, spare, m.One)
			padded(r, taps, 0, b, spare, m.One)
		} else {
			signal, taps = section(signal, from-width, recast[T](a)), recast[T](b)
		}
		k.Scale(sums, signal[width:], m.Factor(taps[0]), m)
		for j := 1; j < len(b); j++ {
			k.ScaleAdd(sums, signal[width-j:][:n], sums, m.Factor(taps[j]), m)
		}
	}
	switch {
	case narrows:
		r.Widen(recast[uint64](dst), sums)
	case n != len(dst):
		copy(dst, recast[W](sums))
	}
	buffer.Release()
}

// recast returns the memory of some words as words of another type.
func recast[To, From backend.Word](words []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*(backend.Bits[From]()/32)/(backend.Bits[To]()/32))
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

// padded sets whole vectors to a section of words, times a factor. It may overwrite as
// many of spare.
func padded[T, W backend.Word](r *Ring[T], dst []T, first int, words, spare []W, factor backend.Twiddle[T]) {
	k, m := r.Kernels, &r.Modulus
	lo, hi := max(-first, 0)&^(k.Lanes-1), min(intmath.RoundUp(len(words)-first, k.Lanes), len(dst))
	if hi-lo < len(dst) {
		clear(dst)
	}
	if lo >= hi {
		return
	}
	if words = section(spare[:hi-lo], first+lo, words); backend.Bits[T]() == backend.Bits[W]() {
		k.Scale(dst[lo:hi], recast[T](words), factor, m)
		return
	}
	upper := r.WordRadix
	if factor != m.One {
		upper = r.upperRadix
	}
	k.NarrowWords(dst[lo:hi], recast[uint64](words), factor, upper, m)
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
