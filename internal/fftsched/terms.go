package fftsched

import (
	"github.com/butterfly/butterfly/internal/backend"
	"github.com/butterfly/butterfly/internal/floats"
)

// What kernels read for a vector of zeros, and for a matrix of one row.
var (
	zeros  [8]float64
	oneRow = []int{0}
)

// realPart returns where the real part of number i lies among the parts of cells.
func realPart(i, lanes int) int { return 2*i - i&(lanes-1) }

// load fills cells[lo:hi], which are whole, from the terms of a polynomial.
func load[E floats.Number](k *backend.FloatKernels, cells []complex128, terms []E, lo, hi int) {
	lanes, parts := k.Lanes, floats.View[float64](cells[lo:hi])
	if floats.Parts[E]() == 1 {
		reals := floats.View[float64](terms)
		loadPlane(k, parts, floats.Clip(reals, lo, hi), hi-lo)
		loadPlane(k, parts[lanes:], floats.Clip(reals, len(cells)+lo, len(cells)+hi), hi-lo)
		return
	}
	numbers := floats.Clip(floats.View[complex128](terms), lo, hi)
	whole := len(numbers) &^ (lanes - 1)
	k.Gather(cells[lo:hi], numbers, oneRow, 0, lanes, whole)
	clear(parts[2*whole:])
	for i, z := range numbers[whole:] {
		parts[2*whole+i], parts[2*whole+lanes+i] = real(z), imag(z)
	}
}

// loadPlane fills every other vector of plane with n values: reals, then zeros.
func loadPlane(k *backend.FloatKernels, plane, reals []float64, n int) {
	lanes := k.Lanes
	whole := len(reals) &^ (lanes - 1)
	if whole > 0 {
		k.Move(plane, reals, 2*lanes, lanes, k.Vectors(whole))
	}
	if whole < n {
		k.Move(plane[2*whole:], zeros[:lanes], 2*lanes, 0, k.Vectors(n-whole))
		copy(plane[2*whole:], reals[whole:])
	}
}

// store writes what cells[lo:hi] hold of dst, whose first term has index from.
func store[E floats.Number](k *backend.FloatKernels, dst []E, from int, cells []complex128, lo, hi int) {
	storeTerms(k, dst, from, cells, 0, lo, hi)
	if floats.Parts[E]() == 1 {
		storeTerms(k, dst, from-len(cells), cells, k.Lanes, lo, hi)
	}
}

// storeTerms takes real terms from the plane at an offset, or complex ones whole.
func storeTerms[E floats.Number](k *backend.FloatKernels, dst []E, from int, cells []complex128, plane, lo, hi int) {
	lanes, size := k.Lanes, floats.Parts[E]()
	lo, hi = max(lo, from), min(hi, from+len(dst))
	for lo < hi {
		out, parts := floats.View[float64](dst[lo-from:]), floats.View[float64](cells)[realPart(lo, lanes)+plane:]
		n := (hi - lo) &^ (lanes - 1)
		switch {
		case lo&(lanes-1) != 0 || n == 0:
			n = min(hi-lo, lanes-lo&(lanes-1))
			for part := range size {
				for i := range n {
					out[i*size+part] = parts[part*lanes+i]
				}
			}
		case size == 1:
			k.Move(out, parts, lanes, 2*lanes, k.Vectors(n))
		default:
			k.Scatter(floats.View[complex128](out), cells[lo:], oneRow, 0, lanes, n, 1)
		}
		lo += n
	}
}
