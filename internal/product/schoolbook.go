package product

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/intmath"
	"github.com/butterfly/butterfly/internal/scratch"
	"github.com/butterfly/butterfly/internal/workers"
)

// fewTaps is how many taps cost less one by one than as a padded vector.
const fewTaps = 4

// usesFilter reports whether the schoolbook goes through the Filter kernel,
// which reduces once for a vector of taps but needs an odd modulus.
func (r *Ring[T]) usesFilter(taps int) bool { return r.Modulus.P&1 == 1 && taps > fewTaps }

// prefersSchoolbook compares it with transforms modulo so many primes. The
// limits are measured.
func (r *Ring[T]) prefersSchoolbook(long, short, primes int) bool {
	k, limit := r.Kernels, 11 // taps for each prime
	switch {
	case k.Lanes < 8 && backend.Bits[T]() == 32:
		limit = 20
	// Only these vector classes add up many products before they reduce.
	case k.Lanes >= 8 && (k.ModulusBits < 32 || k.Encoding == backend.EncodingShoup52):
		limit = 2*k.Lanes + 16
		if !r.usesFilter(short) {
			limit = 20
		}
	}
	if limit *= primes; primes > 1 && long <= 2*limit {
		limit += limit / 2 // setting up the transforms counts
	}
	return short <= limit
}

// schoolbookStep is how many terms are finished at a time.
const schoolbookStep = 1024

// Schoolbook sets dst to a·b in len(a)·len(b) steps. Linear picks it for a short b.
func (r *Ring[T]) Schoolbook(dst, a, b []T, goroutines int) {
	if goroutines > 1 {
		workers.Ranges(goroutines, len(dst), schoolbookStep, func(lo, hi int) { r.schoolbookRange(dst[:hi], lo, a, b) })
	} else {
		r.schoolbookRange(dst, 0, a, b)
	}
}

// schoolbookRange writes the terms of dst from lo. It works on whole vectors
// throughout, in a buffer that pads a with zeros.
func (r *Ring[T]) schoolbookRange(dst []T, lo int, a, b []T) {
	k, m := r.Kernels, &r.Modulus
	roundUp := func(n int) int { return intmath.RoundUp(n, k.Lanes) }
	width, step, filter := roundUp(len(b)), min(roundUp(len(dst)-lo), schoolbookStep), r.usesFilter(len(b))
	buffer := scratch.Get[T](2*width + 2*step)
	taps, signal, sums := buffer.Data[:width], buffer.Data[width:2*width+step], buffer.Data[2*width+step:]

	clear(taps[copy(taps, b):])
	if filter {
		k.Scale(taps, taps, r.Radix, m)
	} else {
		k.Scale(taps, taps, m.One, m)
	}
	for ; lo < len(dst); lo += step {
		workers.Checkpoint()
		n := roundUp(min(step, len(dst)-lo))
		window, sums := signal[:width+n], sums[:n]
		if start := lo - width; start >= 0 && lo+n <= len(a) {
			window = a[start : lo+n]
		} else {
			clear(window)
			copy(window[max(-start, 0):], a[max(start, 0):])
		}
		if lo+n <= len(dst) {
			sums = dst[lo : lo+n]
		}
		if filter {
			k.Scale(signal[:len(window)], window, m.One, m)
			k.Filter(sums, signal[:len(window)], taps, m)
		} else {
			k.Scale(sums, window[width:], m.Twiddle(taps[0]), m)
			for j := 1; j < len(b); j++ {
				k.ScaleAdd(sums, window[width-j:][:n], sums, m.Twiddle(taps[j]), m)
			}
		}
		if lo+n > len(dst) {
			copy(dst[lo:], sums)
		}
	}
	buffer.Release()
}
